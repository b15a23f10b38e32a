// Numbers. Fixnums and flonums are dealt with here; vm/number/tower.h has the general cases.

#include <cmath>
#include <functional>

#include "builtins/pailisp/sequences.h"
#include "vm/number/tower.h"

namespace fuda {
namespace {

using tower::Rounding;

double flonum_value(Value flonum) { return flonum.as<Flonum>().get(); }
bool both_flonums(Value a, Value b) { return a.is<Flonum>() && b.is<Flonum>(); }

// An integer, exact or not.
class Whole : public Value {
 public:
  static constexpr const char* description = "an integer";
  static bool test(Value value) {
    if (!value.is<Flonum>()) return value.is<Integer>();
    return std::isfinite(flonum_value(value)) &&
           std::trunc(flonum_value(value)) == flonum_value(value);
  }
  Integer exact() const {
    return is<Flonum>() ? integers::truncate(flonum_value(*this)) : as<Integer>();
  }
};

// A rational number, exact or not.
class Finite : public Value {
 public:
  static constexpr const char* description = "a rational number";
  static bool test(Value value) {
    return value.is<Flonum>() ? std::isfinite(flonum_value(value)) : value.is<Rational>();
  }
  Rational exact() const { return tower::exact(as<Real>()); }
};

class ExactInteger : public Integer {
 public:
  static constexpr const char* description = "an exact integer";
};

class Radix : public Value {
 public:
  static constexpr const char* description = "a radix from 2 to 36";
  static bool test(Value value) {
    return value.is<Fixnum>() && value.as<Fixnum>().get() >= 2 && value.as<Fixnum>().get() <= 36;
  }
  static int or_decimal(std::optional<Radix> radix) {
    return radix ? static_cast<int>(radix->as<Fixnum>().get()) : 10;
  }
};

// The result, made inexact if one of the operands is.
template <class... Operands>
Value as_exact_as(Real result, Operands... operands) {
  return (operands.template is<Flonum>() || ...) ? tower::inexact(result) : result;
}

template <auto OnIntegers, class OnFlonums, auto OnAny>
[[gnu::always_inline]] inline Value arithmetic(Value a, Value b) {
  if (Fixnum::both(a, b)) return OnIntegers(a.as<Fixnum>(), b.as<Fixnum>());
  if (both_flonums(a, b)) return Flonum::make(OnFlonums()(flonum_value(a), flonum_value(b)));
  if (a.is<Integer>() && b.is<Integer>()) return OnIntegers(a.as<Integer>(), b.as<Integer>());
  const auto left = expect<AnyNumber>(a);
  return OnAny(left, expect<AnyNumber>(b));
}

constexpr auto sum = arithmetic<integers::add, std::plus<>, tower::add>;
constexpr auto difference = arithmetic<integers::subtract, std::minus<>, tower::subtract>;
constexpr auto product = arithmetic<integers::multiply, std::multiplies<>, tower::multiply>;
constexpr auto ratio_of = arithmetic<tower::divide, std::divides<>, tower::divide>;

// Combines the arguments, each of which must be a T, from the left.
template <class T, auto Operation>
Value combine_all(Value first, Rest rest) {
  if (rest.empty()) return expect<T>(first);
  for (const Value next : rest) first = Operation(first, next);
  return first;
}

template <class T, auto Operation>
Value combine_all_or(Fixnum if_none, Rest all) {
  return all.empty() ? if_none : combine_all<T, Operation>(all[0], all.subspan(1));
}

[[gnu::always_inline]] inline std::partial_ordering order_of(Real a, Real b) {
  if (Fixnum::both(a, b)) return a.as<Fixnum>().scaled() <=> b.as<Fixnum>().scaled();
  return both_flonums(a, b) ? flonum_value(a) <=> flonum_value(b) : tower::compare(a, b);
}

bool are_same_number(AnyNumber a, AnyNumber b) {
  if (Fixnum::both(a, b)) return a == b;
  return both_flonums(a, b) ? flonum_value(a) == flonum_value(b) : tower::same_value(a, b);
}

// A NaN spreads to the result.
template <int Sign>
Value extreme(Value first, Value second) {
  const auto a = expect<Real>(first);
  const auto b = expect<Real>(second);
  const std::partial_ordering order = order_of(a, b);
  if (order == std::partial_ordering::unordered) return sum(a, b);
  return as_exact_as((Sign > 0 ? std::is_lt(order) : std::is_gt(order)) ? b : a, a, b);
}

// The parts of a number are tested as flonums only, since exact ones are always finite.
template <class Test>
bool has_part(AnyNumber z, Test test) {
  return !z.is_exact() &&
         (test(tower::to_double(z.real())) || test(tower::to_double(z.imaginary())));
}

struct Quotients {
  Value quotient;
  Value remainder;
};

[[gnu::noinline]] Quotients divide_wholes_slowly(Whole a, Whole b, Rounding rounding) {
  const Integer divisor = b.exact();
  if (divisor.is_zero()) tower::fail_to_divide(a);
  const auto [quotient, remainder] =
      (rounding == Rounding::floor ? integers::floor_divide : integers::divide)(a.exact(), divisor);
  return {as_exact_as(quotient, a, b), as_exact_as(remainder, a, b)};
}

template <Rounding Direction>
[[gnu::always_inline]] inline Quotients divide_wholes(Whole a, Whole b) {
  if (!Fixnum::both(a, b) || b.as<Fixnum>().get() <= 0)
    return divide_wholes_slowly(a, b, Direction);
  const std::int64_t dividend = a.as<Fixnum>().get();
  const std::int64_t divisor = b.as<Fixnum>().get();
  const bool step_down = Direction == Rounding::floor && dividend % divisor < 0;
  return {Fixnum(dividend / divisor - (step_down ? 1 : 0)),
          Fixnum(dividend % divisor + (step_down ? divisor : 0))};
}

Value both_results(Quotients results) {
  return MultipleValues::of(results.quotient, results.remainder);
}

Integer least_multiple(Integer a, Integer b) {
  if (a.is_zero() || b.is_zero()) return Fixnum(0);
  return integers::absolute(integers::multiply(integers::quotient(a, integers::gcd(a, b)), b));
}

template <auto Operation>
Value combine_wholes(Integer result, Rest arguments) {
  for (const Value argument : arguments)
    result = Operation(result, expect<Whole>(argument).exact());
  return std::ranges::any_of(arguments, Flonum::test) ? tower::inexact(result) : result;
}

template <integers::Logic Logic>
Value logical(Value a, Value b) {
  const Integer left = expect<ExactInteger>(a);
  return integers::combine_bits(Logic, left, expect<ExactInteger>(b));
}

Integer complement(Integer integer) { return integers::subtract(Fixnum(-1), integer); }
// Has a one wherever the integer differs from its sign.
Integer significant_bits(Integer integer) {
  return integer.is_negative() ? complement(integer) : integer;
}

Value shift_by(Integer integer, Integer count) {
  // No integer is so long that a bignum's worth of places does anything else than this many.
  const std::int64_t farthest = count.is_negative() ? Fixnum::min : Fixnum::max;
  return integers::shift(integer, count.is<Fixnum>() ? count.as<Fixnum>().get() : farthest);
}

}  // namespace

// Types ------------------------------------------------------------------------------------------

PREDICATE("(scheme base)", "number?", "a number", AnyNumber::test);
PREDICATE("(scheme base)", "complex?", "a complex number, as every number is", AnyNumber::test);
PREDICATE("(scheme base)", "real?", "a real number", Real::test);
PREDICATE("(scheme base)", "rational?", "a rational number, exact or not", Finite::test);
PREDICATE("(scheme base)", "integer?", "an integer, exact or not", Whole::test);
PREDICATE("(scheme base)", "exact-integer?", "an exact integer", Integer::test);

PRIMITIVE("(scheme base)", "exact?", "(exact? z)", "Whether the number z is exact.",
          [](AnyNumber z) { return z.is_exact(); });
PRIMITIVE("(scheme base)", "inexact?", "(inexact? z)", "Whether the number z is inexact.",
          [](AnyNumber z) { return !z.is_exact(); });
PRIMITIVE("(scheme inexact)", "finite?", "(finite? z)",
          "Whether no part of the number z is an infinity or a NaN.",
          [](AnyNumber z) { return !has_part(z, [](double x) { return !std::isfinite(x); }); });
PRIMITIVE("(scheme inexact)", "infinite?", "(infinite? z)",
          "Whether a part of the number z is an infinity.",
          [](AnyNumber z) { return has_part(z, [](double x) { return std::isinf(x); }); });
PRIMITIVE("(scheme inexact)", "nan?", "(nan? z)", "Whether a part of the number z is a NaN.",
          [](AnyNumber z) { return has_part(z, [](double x) { return std::isnan(x); }); });

#define NUMBER_FUNCTION(libraries, name, function, help) \
  PRIMITIVE(libraries, name, "(" name " z)", help, [](AnyNumber z) { return function(z); })

NUMBER_FUNCTION("(scheme base)", "exact", tower::exact, "The exact number that is equal to z.");
NUMBER_FUNCTION("(scheme base)", "inexact", tower::inexact, "The inexact number nearest to z.");
NUMBER_FUNCTION("(scheme r5rs)", "inexact->exact", tower::exact, "The older name of exact.");
NUMBER_FUNCTION("(scheme r5rs)", "exact->inexact", tower::inexact, "The older name of inexact.");

PRIMITIVE("(scheme base)", "number->string", "(number->string z [radix])",
          "The shortest text that reads back as the number z. The radix is from 2 to 36.",
          [](AnyNumber z, std::optional<Radix> radix) {
            return Text::from_utf8(number_to_string(z, Radix::or_decimal(radix)));
          });
PRIMITIVE("(scheme base)", "string->number", "(string->number string [radix])",
          "The number that string spells, or #f. A prefix such as #x overrides the radix.",
          [](Text string, std::optional<Radix> radix) {
            return parse_number(string.to_utf8(), Radix::or_decimal(radix))
                .value_or(constants::false_value);
          });

// Order ------------------------------------------------------------------------------------------

PRIMITIVE("(scheme base)", "=", "(= z1 z2...)", "Whether all the numbers are equal.",
          [](Value first, Rest rest) {
            return each_to_next<AnyNumber>(first, rest, are_same_number);
          });

#define NUMBER_ORDER(name, test, relation)                                                     \
  PRIMITIVE("(scheme base)", name, "(" name " x1 x2...)",                                      \
            "Whether each real number is " relation " the next.", [](Value first, Rest rest) { \
              return each_to_next<Real>(first, rest,                                           \
                                        [](Real a, Real b) { return test(order_of(a, b)); });  \
            })

NUMBER_ORDER("<", std::is_lt, "less than");
NUMBER_ORDER(">", std::is_gt, "greater than");
NUMBER_ORDER("<=", std::is_lteq, "less than or equal to");
NUMBER_ORDER(">=", std::is_gteq, "greater than or equal to");

PRIMITIVE("(scheme base)", "zero?", "(zero? z)", "Whether the number z is zero.", [](AnyNumber z) {
  return z.is<Flonum>() ? flonum_value(z) == 0 : are_same_number(z, Fixnum(0));
});
PRIMITIVE("(scheme base)", "positive?", "(positive? x)", "Whether the real number x is above zero.",
          [](Real x) { return std::is_gt(order_of(x, Fixnum(0))); });
PRIMITIVE("(scheme base)", "negative?", "(negative? x)", "Whether the real number x is below zero.",
          [](Real x) { return std::is_lt(order_of(x, Fixnum(0))); });
PRIMITIVE("(scheme base)", "odd?", "(odd? n)", "Whether the integer n is odd.",
          [](Whole n) { return n.exact().is_odd(); });
PRIMITIVE("(scheme base)", "even?", "(even? n)", "Whether the integer n is even.",
          [](Whole n) { return !n.exact().is_odd(); });
PRIMITIVE("(scheme base)", "max", "(max x1 x2...)",
          "The largest of the real numbers. It is inexact if any of them is.",
          [](Value first, Rest rest) { return combine_all<Real, extreme<1>>(first, rest); });
PRIMITIVE("(scheme base)", "min", "(min x1 x2...)",
          "The smallest of the real numbers. It is inexact if any of them is.",
          [](Value first, Rest rest) { return combine_all<Real, extreme<-1>>(first, rest); });

// Arithmetic -------------------------------------------------------------------------------------

PRIMITIVE("(scheme base)", "+", "(+ z...)", "The sum of the numbers.",
          [](Rest zs) { return combine_all_or<AnyNumber, sum>(0, zs); });
PRIMITIVE("(scheme base)", "*", "(* z...)", "The product of the numbers.",
          [](Rest zs) { return combine_all_or<AnyNumber, product>(1, zs); });
PRIMITIVE("(scheme base)", "-", "(- z1 z2...)", "z1 less all the others; alone, z1 negated.",
          [](Value first, Rest rest) -> Value {
            if (!rest.empty()) return combine_all<AnyNumber, difference>(first, rest);
            if (first.is<Flonum>()) return Flonum::make(-flonum_value(first));
            return first.is<Integer>() ? integers::negate(first.as<Integer>())
                                       : tower::negate(expect<AnyNumber>(first));
          });
PRIMITIVE(
    "(scheme base)", "/", "(/ z1 z2...)",
    "z1 divided by all the others; alone, 1 divided by z1. An exact zero divisor is an error.",
    [](Value first, Rest rest) {
      return rest.empty() ? ratio_of(Fixnum(1), first)
                          : combine_all<AnyNumber, ratio_of>(first, rest);
    });
PRIMITIVE("(fuda)", "1+", "(1+ z)", "The number z plus one.",
          [](Value z) { return sum(z, Fixnum(1)); });
PRIMITIVE("(fuda)", "1-", "(1- z)", "The number z less one.",
          [](Value z) { return difference(z, Fixnum(1)); });
PRIMITIVE("(scheme base)", "square", "(square z)", "The number z times itself.",
          [](Value z) { return product(z, z); });
PRIMITIVE("(scheme base)", "abs", "(abs x)", "The absolute value of the real number x.",
          [](Real x) { return tower::absolute(x); });
PRIMITIVE("(scheme base)", "expt", "(expt z1 z2)",
          "z1 to the power z2. It is exact if both are and the power is rational.",
          [](AnyNumber base, AnyNumber exponent) { return tower::expt(base, exponent); });

#define DIVISION(name, direction, part, help)                \
  PRIMITIVE("(scheme base)", name, "(" name " n1 n2)", help, \
            [](Whole a, Whole b) { return divide_wholes<Rounding::direction>(a, b).part; })

DIVISION("quotient", truncate, quotient, "The integer n1 divided by n2, rounded towards zero.");
DIVISION("remainder", truncate, remainder, "What quotient leaves. It has the sign of n1.");
DIVISION("modulo", floor, remainder, "What floor-quotient leaves. It has the sign of n2.");
DIVISION("truncate-quotient", truncate, quotient, "The same as quotient.");
DIVISION("truncate-remainder", truncate, remainder, "The same as remainder.");
DIVISION("floor-quotient", floor, quotient, "The integer n1 divided by n2, rounded down.");
DIVISION("floor-remainder", floor, remainder, "The same as modulo.");

PRIMITIVE("(scheme base)", "floor/", "(floor/ n1 n2)",
          "Two values: floor-quotient and floor-remainder.",
          [](Whole a, Whole b) { return both_results(divide_wholes<Rounding::floor>(a, b)); });
PRIMITIVE("(scheme base)", "truncate/", "(truncate/ n1 n2)", "Two values: quotient and remainder.",
          [](Whole a, Whole b) { return both_results(divide_wholes<Rounding::truncate>(a, b)); });
PRIMITIVE("(scheme base)", "gcd", "(gcd n...)", "The greatest common divisor of the integers.",
          [](Rest ns) { return combine_wholes<integers::gcd>(Fixnum(0), ns); });
PRIMITIVE("(scheme base)", "lcm", "(lcm n...)", "The least common multiple of the integers.",
          [](Rest ns) { return combine_wholes<least_multiple>(Fixnum(1), ns); });
PRIMITIVE("(scheme base)", "exact-integer-sqrt", "(exact-integer-sqrt k)",
          "Two values: the square root of the exact integer k, rounded down, and what its square "
          "lacks of k.",
          [](ExactInteger k) {
            if (k.is_negative()) wrong_type(k, "an exact integer that is not negative");
            const Integer root = integers::square_root(k);
            return MultipleValues::of(root, integers::subtract(k, integers::multiply(root, root)));
          });

// Rational numbers -------------------------------------------------------------------------------

PRIMITIVE("(scheme base)", "numerator", "(numerator q)", "The numerator of q in lowest terms.",
          [](Finite q) { return as_exact_as(q.exact().numerator(), q); });
PRIMITIVE("(scheme base)", "denominator", "(denominator q)",
          "The denominator of q in lowest terms. It is positive.",
          [](Finite q) { return as_exact_as(q.exact().denominator(), q); });
PRIMITIVE("(scheme base)", "rationalize", "(rationalize x y)",
          "The simplest rational number that differs from x by no more than y.",
          [](Real x, Real y) { return tower::rationalize(x, y); });

#define ROUNDING(name, direction, how)                                                   \
  PRIMITIVE("(scheme base)", name, "(" name " x)", "The real number x rounded " how ".", \
            [](Real x) { return tower::round(x, Rounding::direction); })

ROUNDING("floor", floor, "down to an integer");
ROUNDING("ceiling", ceiling, "up to an integer");
ROUNDING("truncate", truncate, "towards zero to an integer");
ROUNDING("round", nearest, "to the nearest integer, or to the even one of two");

// Elementary functions and complex numbers -------------------------------------------------------

NUMBER_FUNCTION("(scheme inexact)", "sqrt", tower::sqrt,
                "The principal square root of z, exact if it can be.");
NUMBER_FUNCTION("(scheme inexact)", "exp", tower::exp, "e to the power z.");
NUMBER_FUNCTION("(scheme inexact)", "sin", tower::sin, "The sine of z radians.");
NUMBER_FUNCTION("(scheme inexact)", "cos", tower::cos, "The cosine of z radians.");
NUMBER_FUNCTION("(scheme inexact)", "tan", tower::tan, "The tangent of z radians.");
NUMBER_FUNCTION("(scheme inexact)", "asin", tower::asin, "The angle, in radians, whose sine is z.");
NUMBER_FUNCTION("(scheme inexact)", "acos", tower::acos,
                "The angle, in radians, whose cosine is z.");

PRIMITIVE("(scheme inexact)", "atan", "(atan z [x])",
          "The angle whose tangent is z; or the angle, from -pi to pi, of the point (x, z).",
          [](AnyNumber z, std::optional<Real> x) -> Value {
            return x ? tower::atan(expect<Real>(z), *x) : tower::atan(z);
          });
PRIMITIVE("(scheme inexact)", "log", "(log z [base])", "The logarithm of z to base, or else to e.",
          [](AnyNumber z, std::optional<AnyNumber> base) {
            return base ? tower::log(z, *base) : tower::log(z);
          });

PRIMITIVE("(scheme complex)", "make-rectangular", "(make-rectangular x y)", "The number x + yi.",
          [](Real x, Real y) { return tower::rectangular(x, y); });
PRIMITIVE("(scheme complex)", "make-polar", "(make-polar magnitude angle)",
          "The number that has this magnitude and this angle.",
          [](Real magnitude, Real angle) { return tower::polar(magnitude, angle); });
PRIMITIVE("(scheme complex)", "real-part", "(real-part z)", "The real part of z.",
          [](AnyNumber z) { return z.real(); });
PRIMITIVE("(scheme complex)", "imag-part", "(imag-part z)", "The imaginary part of z.",
          [](AnyNumber z) { return z.imaginary(); });
NUMBER_FUNCTION("(scheme complex)", "magnitude", tower::magnitude, "The distance of z from zero.");
NUMBER_FUNCTION("(scheme complex)", "angle", tower::angle, "The angle of z, from -pi to pi.");

// Bits -------------------------------------------------------------------------------------------

#define BITWISE(name, logic, identity, which)                                                     \
  PRIMITIVE("(fuda)", name, "(" name " k...)",                                                    \
            "The bits that are set in " which " of the exact integers, in two's complement.",     \
            [](Rest ks) {                                                                         \
              return combine_all_or<ExactInteger, logical<integers::Logic::logic>>(identity, ks); \
            })

BITWISE("bitwise-and", both, -1, "all");
BITWISE("bitwise-ior", either, 0, "any");
BITWISE("bitwise-or", either, 0, "any");
BITWISE("bitwise-xor", different, 0, "an odd number");

PRIMITIVE("(fuda)", "bitwise-not", "(bitwise-not k)", "The exact integer k with every bit flipped.",
          [](ExactInteger k) { return complement(k); });
PRIMITIVE("(fuda)", "arithmetic-shift", "(arithmetic-shift k count)",
          "The exact integer k times 2 to the power count, rounded down.",
          [](ExactInteger k, ExactInteger count) { return shift_by(k, count); });
PRIMITIVE("(fuda)", "bit-count", "(bit-count k)",
          "The number of ones in the exact integer k; of zeros, if it is negative.",
          [](ExactInteger k) -> Fixnum { return integers::bit_count(significant_bits(k)); });
PRIMITIVE("(fuda)", "integer-length", "(integer-length k)",
          "The number of bits that the exact integer k needs, apart from its sign.",
          [](ExactInteger k) -> Fixnum { return integers::bit_width(significant_bits(k)); });

}  // namespace fuda
