// The functions that take any numbers. Integers stay exact until they meet a flonum.

#include <compare>
#include <functional>

#include "builtins/arithmetic.h"
#include "vm/number/integer.h"

namespace fuda {
namespace {

[[gnu::always_inline]] inline double real(Value number) {
  if (number.is<Flonum>()) return number.as<Flonum>().get();
  return integers::to_double(expect<Number>(number).as<Integer>());
}

template <auto OnIntegers, auto OnFlonums>
[[gnu::always_inline]] inline Value combine(Value a, Value b) {
  if (a.is<Integer>() && b.is<Integer>()) return OnIntegers(a.as<Integer>(), b.as<Integer>());
  const double second = real(b);
  return finite_flonum(OnFlonums(real(a), second));
}

template <auto Divide>
Integer checked(Integer dividend, Integer divisor) {
  if (divisor.is_zero()) divided_by_zero();
  return Divide(dividend, divisor);
}

constexpr auto add = combine<integers::add, std::plus<double>{}>;
constexpr auto subtract = combine<integers::subtract, std::minus<double>{}>;
constexpr auto multiply = combine<integers::multiply, std::multiplies<double>{}>;
constexpr auto divide = combine<checked<integers::quotient>, flonum_quotient>;
constexpr auto remainder = combine<checked<integers::remainder>, flonum_remainder>;

[[gnu::always_inline]] inline std::partial_ordering compare(Value a, Value b) {
  if (Fixnum::both(a, b)) return a.as<Fixnum>().scaled() <=> b.as<Fixnum>().scaled();
  if (a.is<Integer>() && b.is<Integer>()) {
    return integers::compare(a.as<Integer>(), b.as<Integer>());
  }
  const double first = real(a);
  return first <=> real(b);
}

std::partial_ordering sign(Value number) { return compare(number, Fixnum(0)); }

Value negate(Value number) {
  if (number.is<Flonum>()) return Flonum::make(-number.as<Flonum>().get());
  return subtract(Fixnum(0), number);
}

Value larger(Value a, Value b) { return std::is_gt(compare(a, b)) ? a : b; }
Value smaller(Value a, Value b) { return std::is_lt(compare(a, b)) ? a : b; }

[[gnu::noinline]] Value reduce_any(Value first, Rest rest, Value (*operation)(Value, Value)) {
  expect_all<Number>(rest);
  Value result = expect<Number>(first);
  for (const Value number : rest) result = operation(result, number);
  return result;
}

// Combines the numbers from the left.
template <auto Operation>
Value reduce(Value first, Rest rest) {
  return rest.size() == 1 ? Operation(first, rest[0]) : reduce_any(first, rest, Operation);
}

template <auto Operation>
Value reduce_or(Fixnum if_none, Rest numbers) {
  return numbers.empty() ? if_none : reduce<Operation>(numbers[0], numbers.subspan(1));
}

[[gnu::noinline]] bool all_ordered(Rest numbers, std::partial_ordering order) {
  expect_all<Number>(numbers);
  const auto out_of_order = [order](Value a, Value b) { return compare(a, b) != order; };
  return std::ranges::adjacent_find(numbers, out_of_order) == numbers.end();
}

[[gnu::always_inline]] inline bool ordered(Rest numbers, std::partial_ordering order) {
  if (numbers.size() == 2) return compare(numbers[0], numbers[1]) == order;
  return all_ordered(numbers, order);
}

Value power(Number base, Number exponent) {
  if (exponent.is<Bignum>()) wrong_type(exponent, "a fixnum or a flonum");
  if (std::is_eq(sign(exponent))) return Fixnum(1);
  if (exponent.is<Flonum>()) return flonum_power(real(base), real(exponent));
  const std::int64_t count = exponent.as<Fixnum>().get();
  if (base.is<Integer>() && count > 0) {
    return integers::power(base.as<Integer>(), static_cast<std::uint64_t>(count));
  }
  // The sign is worked out apart, since an odd exponent can be even once it is a double.
  const double magnitude = std::pow(std::abs(real(base)), real(exponent));
  return finite_flonum(real(base) < 0 && count % 2 != 0 ? -magnitude : magnitude);
}

// One flonum anywhere makes every division a flonum's.
Value quotient(Value dividend, Rest divisors) {
  if (divisors.size() > 1 && std::ranges::any_of(divisors, Flonum::test)) {
    dividend = finite_flonum(real(dividend));
  }
  return reduce<divide>(dividend, divisors);
}

}  // namespace

BUILTIN("zerop", "(zerop x)", "Whether the number x is zero.",
        [](Value x) { return std::is_eq(sign(x)); });
BUILTIN("plusp", "(plusp x)", "Whether the number x is positive.",
        [](Value x) { return std::is_gt(sign(x)); });
BUILTIN("minusp", "(minusp x)", "Whether the number x is negative.",
        [](Value x) { return std::is_lt(sign(x)); });
BUILTIN("oddp", "(oddp x)", "Whether the integer x is odd.", [](Integer x) { return x.is_odd(); });
BUILTIN("lessp", "(lessp x...)", "Whether each number is less than the next.",
        [](Rest xs) { return ordered(xs, std::partial_ordering::less); });
BUILTIN("greaterp", "(greaterp x...)", "Whether each number is greater than the next.",
        [](Rest xs) { return ordered(xs, std::partial_ordering::greater); });

BUILTIN("fix", "(fix x)", "The number x as an integer, truncated towards zero.",
        [](Number x) -> Value {
          if (x.is<Flonum>()) return integers::truncate(x.as<Flonum>().get());
          return x;
        });
BUILTIN("float", "(float x)", "The flonum nearest to the number x.",
        [](Value x) { return finite_flonum(real(x)); });

BUILTIN("plus", "(plus x...)", "The sum of any numbers.",
        [](Rest xs) { return reduce_or<add>(0, xs); });
BUILTIN("difference", "(difference x y...)", "The number x less every y.",
        [](Value x, Rest ys) { return reduce<subtract>(x, ys); });
BUILTIN("times", "(times x...)", "The product of any numbers.",
        [](Rest xs) { return reduce_or<multiply>(1, xs); });
BUILTIN("quotient", "(quotient x y...)",
        "The number x divided by every y. If all are integers, it is truncated towards zero.",
        [](Value x, Rest ys) { return quotient(x, ys); });
BUILTIN("remainder", "(remainder x y)",
        "The remainder of the number x divided by y. It has the sign of x.",
        [](Value x, Value y) { return remainder(expect<Number>(x), y); });
BUILTIN("add1", "(add1 x)", "The number x plus one.", [](Value x) { return add(x, Fixnum(1)); });
BUILTIN("sub1", "(sub1 x)", "The number x less one.",
        [](Value x) { return subtract(x, Fixnum(1)); });
BUILTIN("minus", "(minus x)", "The number x negated.", [](Value x) { return negate(x); });
BUILTIN("abs", "(abs x)", "The absolute value of the number x.",
        [](Value x) { return std::is_lt(sign(x)) ? negate(x) : x; });
BUILTIN("max", "(max x y...)", "The largest of the numbers, unconverted.",
        [](Value x, Rest ys) { return reduce<larger>(x, ys); });
BUILTIN("min", "(min x y...)", "The smallest of the numbers, unconverted.",
        [](Value x, Rest ys) { return reduce<smaller>(x, ys); });
BUILTIN("expt", "(expt x y)",
        "The number x to the power y, a fixnum or a flonum. It is exact if x is an integer and y a "
        "positive fixnum, and 1 if y is zero.",
        [](Number x, Number y) { return power(x, y); });

#define REAL_FUNCTION(name, function, help) \
  BUILTIN(name, "(" name " x)", help, [](Value x) { return finite_flonum(function(real(x))); })

REAL_FUNCTION("sin", std::sin, "The sine of x radians, as a flonum.");
REAL_FUNCTION("cos", std::cos, "The cosine of x radians, as a flonum.");
REAL_FUNCTION("tan", std::tan, "The tangent of x radians, as a flonum.");
REAL_FUNCTION("arcsin", std::asin, "The angle, in radians, whose sine is x.");
REAL_FUNCTION("arccos", std::acos, "The angle, in radians, whose cosine is x.");
REAL_FUNCTION("arctan", std::atan, "The angle, in radians, whose tangent is x.");
REAL_FUNCTION("sqrt", std::sqrt, "The square root of x, as a flonum.");
REAL_FUNCTION("log", std::log, "The natural logarithm of x.");
REAL_FUNCTION("log10", std::log10, "The logarithm of x to base 10.");
REAL_FUNCTION("exp", std::exp, "e to the power x.");

}  // namespace fuda
