#include "vm/number/tower.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include "vm/error.h"

namespace fuda::tower {
namespace {

using Double = std::numeric_limits<double>;

bool is_one(Integer integer) { return integer == Value(Fixnum(1)); }

// Whether it is a flonum, or an integer so small that `to_double` cannot round it.
bool is_double(Value value) {
  if (value.is<Flonum>()) return true;
  return value.is<Fixnum>() && std::abs(value.as<Fixnum>().get()) <= std::int64_t{1}
                                                                         << Double::digits;
}

// The two have no common factor, and the denominator is positive.
Rational reduced(Integer numerator, Integer denominator) {
  return is_one(denominator) ? Rational(numerator) : Ratio::make(numerator, denominator);
}

Integer cancel(Integer multiple, Integer factor) {
  return is_one(factor) ? multiple : integers::quotient(multiple, factor);
}

// Divides with a few bits to spare, and rounds by hand: the CPU would round a subnormal twice.
double ratio_to_double(Integer numerator, Integer denominator) {
  constexpr std::int64_t spare_bits = 2;
  constexpr std::int64_t last_place = Double::digits - Double::min_exponent;
  const auto exponent =
      static_cast<std::int64_t>(integers::bit_width(numerator) - integers::bit_width(denominator));
  if (exponent > Double::max_exponent) return Double::infinity();
  const std::int64_t places = std::min(Double::digits - exponent, last_place) + spare_bits;
  const auto [quotient, remainder] =
      places >= 0 ? integers::divide(integers::shift(numerator, places), denominator)
                  : integers::divide(numerator, integers::shift(denominator, -places));
  const auto bits = static_cast<Word>(quotient.as<Fixnum>().get()) | (remainder.is_zero() ? 0 : 1);
  const std::int64_t dropped =
      std::max(static_cast<std::int64_t>(std::bit_width(bits)) - Double::digits, spare_bits);
  const Word just_under_half = (Word{1} << (dropped - 1)) - 1;
  const Word rounded = (bits + just_under_half + (bits >> dropped & 1)) >> dropped;
  return std::ldexp(static_cast<double>(rounded), static_cast<int>(dropped - places));
}

// Taking out common factors first keeps the operands of each gcd small (Knuth, 4.5.1).
template <auto Combine>
Rational add_ratios(Rational a, Rational b) {
  const Integer common = integers::gcd(a.denominator(), b.denominator());
  const Integer left = cancel(a.denominator(), common);
  const Integer sum = Combine(integers::multiply(a.numerator(), cancel(b.denominator(), common)),
                              integers::multiply(b.numerator(), left));
  const Integer factor = is_one(common) ? common : integers::gcd(sum, common);
  return reduced(cancel(sum, factor), integers::multiply(left, cancel(b.denominator(), factor)));
}

Rational multiply_ratios(Rational a, Rational b) {
  const Integer first = integers::gcd(a.numerator(), b.denominator());
  const Integer second = integers::gcd(b.numerator(), a.denominator());
  return reduced(
      integers::multiply(cancel(a.numerator(), first), cancel(b.numerator(), second)),
      integers::multiply(cancel(a.denominator(), second), cancel(b.denominator(), first)));
}

Rational reciprocal(Rational x) {
  return reduced(x.numerator().is_negative() ? integers::negate(x.denominator()) : x.denominator(),
                 integers::absolute(x.numerator()));
}

Rational divide_ratios(Rational a, Rational b) { return multiply_ratios(a, reciprocal(b)); }

template <auto OnIntegers, auto OnRatios, class OnFlonums>
Real combine_reals(Real a, Real b) {
  if (a.is<Integer>() && b.is<Integer>()) return OnIntegers(a.as<Integer>(), b.as<Integer>());
  if (a.is<Flonum>() || b.is<Flonum>())
    return Flonum::make(OnFlonums()(to_double(a), to_double(b)));
  return OnRatios(a.as<Rational>(), b.as<Rational>());
}

constexpr auto plus = combine_reals<integers::add, add_ratios<integers::add>, std::plus<>>;
constexpr auto minus =
    combine_reals<integers::subtract, add_ratios<integers::subtract>, std::minus<>>;
constexpr auto times = combine_reals<integers::multiply, multiply_ratios, std::multiplies<>>;
constexpr auto over = combine_reals<fraction, divide_ratios, std::divides<>>;

Real opposite(Real x) {
  return x.is<Flonum>() ? Flonum::make(-x.as<Flonum>().get()) : minus(Fixnum(0), x);
}

// Arithmetic on two of these is common enough to make no calls.
[[gnu::always_inline]] inline bool is_inexact_complex(AnyNumber z) {
  return z.is<Complex>() && z.as<Complex>().real().is<Flonum>();
}
[[gnu::always_inline]] inline std::complex<double> parts_of(AnyNumber z) {
  return {z.as<Complex>().real().as<Flonum>().get(),
          z.as<Complex>().imaginary().as<Flonum>().get()};
}
[[gnu::always_inline]] inline Complex inexact_complex(std::complex<double> z) {
  return Complex::make(Flonum::make(z.real()), Flonum::make(z.imag()));
}

bool both_real(AnyNumber a, AnyNumber b) { return !a.is<Complex>() && !b.is<Complex>(); }
bool both_exact(AnyNumber a, AnyNumber b) { return a.is_exact() && b.is_exact(); }

std::partial_ordering compare_rationals(Rational a, Rational b) {
  if (a.is<Integer>() && b.is<Integer>()) return integers::compare(a.numerator(), b.numerator());
  return integers::compare(integers::multiply(a.numerator(), b.denominator()),
                           integers::multiply(b.numerator(), a.denominator()));
}

Integer round_ratio(Ratio x, Rounding rounding) {
  const auto [below, rest] = integers::floor_divide(x.numerator(), x.denominator());
  bool up = rounding == Rounding::ceiling;
  if (rounding == Rounding::truncate) up = below.is_negative();
  if (rounding == Rounding::nearest) {
    const auto against_half = integers::compare(integers::add(rest, rest), x.denominator());
    up = std::is_gt(against_half) || (std::is_eq(against_half) && below.is_odd());
  }
  return up ? integers::add(below, Fixnum(1)) : below;
}

// Follows the continued fractions of the two positive bounds for as long as they agree.
Rational simplest_between(Rational low, Rational high) {
  using Pair = std::pair<Integer, Integer>;
  Pair lower{low.numerator(), low.denominator()};
  Pair upper{high.numerator(), high.denominator()};
  Pair result{Fixnum(1), Fixnum(0)};
  Pair previous{Fixnum(0), Fixnum(1)};
  for (;;) {
    check_interrupt();
    const auto [whole, rest] = integers::divide(lower.first, lower.second);
    const auto [upper_whole, upper_rest] = integers::divide(upper.first, upper.second);
    const bool parted = !rest.is_zero() && std::is_lt(integers::compare(whole, upper_whole));
    const Integer term = parted ? integers::add(whole, Fixnum(1)) : whole;
    previous = std::exchange(
        result, {integers::add(integers::multiply(term, result.first), previous.first),
                 integers::add(integers::multiply(term, result.second), previous.second)});
    if (parted || rest.is_zero()) return reduced(result.first, result.second);
    upper = {std::exchange(lower, {upper.second, upper_rest}).second, rest};
  }
}

}  // namespace

Rational fraction(Integer numerator, Integer denominator) {
  const Integer common = integers::gcd(numerator, denominator);
  const Integer factor = denominator.is_negative() ? integers::negate(common) : common;
  return reduced(cancel(numerator, factor), cancel(denominator, factor));
}

AnyNumber rectangular(Real real, Real imaginary) {
  if (is_exact_zero(imaginary)) return real;
  if (real.is<Flonum>() == imaginary.is<Flonum>()) return Complex::make(real, imaginary);
  return from_complex({to_double(real), to_double(imaginary)});
}

AnyNumber polar(Real magnitude, Real angle) {
  if (is_exact_zero(angle) || is_exact_zero(magnitude)) return magnitude;
  const double length = to_double(magnitude);
  return from_complex({length * std::cos(to_double(angle)), length * std::sin(to_double(angle))});
}

double to_double(Real x) {
  if (x.is<Flonum>()) return x.as<Flonum>().get();
  if (x.is<Integer>()) return integers::to_double(x.as<Integer>());
  const Integer numerator = x.as<Ratio>().numerator();
  const Integer denominator = x.as<Ratio>().denominator();
  if (is_double(numerator) && is_double(denominator)) {
    return integers::to_double(numerator) / integers::to_double(denominator);
  }
  const double size = ratio_to_double(integers::absolute(numerator), denominator);
  return numerator.is_negative() ? -size : size;
}

std::complex<double> to_complex(AnyNumber z) {
  return {to_double(z.real()), to_double(z.imaginary())};
}

Complex from_complex(std::complex<double> z) { return inexact_complex(z); }

AnyNumber inexact(AnyNumber z) {
  if (!z.is_exact()) return z;
  if (z.is<Complex>()) return from_complex(to_complex(z));
  return Flonum::make(to_double(z.as<Real>()));
}

Rational exact(Real x) {
  if (!x.is<Flonum>()) return x.as<Rational>();
  const double number = x.as<Flonum>().get();
  if (!std::isfinite(number)) fail(Fault::argument_type, x, "no exact number is equal to {}");
  if (number == std::trunc(number)) return integers::truncate(number);
  int exponent = 0;
  const auto digits =
      static_cast<std::int64_t>(std::ldexp(std::frexp(number, &exponent), Double::digits));
  const int zeros = std::countr_zero(static_cast<Word>(digits));
  return Ratio::make(Fixnum(digits >> zeros),
                     integers::shift(Fixnum(1), Double::digits - exponent - zeros));
}

AnyNumber exact(AnyNumber z) { return rectangular(exact(z.real()), exact(z.imaginary())); }

AnyNumber add(AnyNumber a, AnyNumber b) {
  if (is_inexact_complex(a) && is_inexact_complex(b))
    return inexact_complex(parts_of(a) + parts_of(b));
  if (both_real(a, b)) return plus(a.as<Real>(), b.as<Real>());
  if (!both_exact(a, b)) return from_complex(to_complex(a) + to_complex(b));
  return rectangular(plus(a.real(), b.real()), plus(a.imaginary(), b.imaginary()));
}

AnyNumber subtract(AnyNumber a, AnyNumber b) {
  if (is_inexact_complex(a) && is_inexact_complex(b))
    return inexact_complex(parts_of(a) - parts_of(b));
  if (both_real(a, b)) return minus(a.as<Real>(), b.as<Real>());
  if (!both_exact(a, b)) return from_complex(to_complex(a) - to_complex(b));
  return rectangular(minus(a.real(), b.real()), minus(a.imaginary(), b.imaginary()));
}

AnyNumber multiply(AnyNumber a, AnyNumber b) {
  if (is_inexact_complex(a) && is_inexact_complex(b))
    return inexact_complex(parts_of(a) * parts_of(b));
  if (both_real(a, b)) return times(a.as<Real>(), b.as<Real>());
  if (!a.is<Complex>()) std::swap(a, b);
  // A real factor only scales: its zero must not meet an infinite part and make a NaN.
  if (!b.is<Complex>())
    return rectangular(times(a.real(), b.real()), times(a.imaginary(), b.real()));
  if (!both_exact(a, b)) return from_complex(to_complex(a) * to_complex(b));
  return rectangular(minus(times(a.real(), b.real()), times(a.imaginary(), b.imaginary())),
                     plus(times(a.real(), b.imaginary()), times(a.imaginary(), b.real())));
}

AnyNumber divide(AnyNumber a, AnyNumber b) {
  if (is_exact_zero(b)) fail_to_divide(a);
  if (both_real(a, b)) return over(a.as<Real>(), b.as<Real>());
  if (!b.is<Complex>()) return rectangular(over(a.real(), b.real()), over(a.imaginary(), b.real()));
  if (!both_exact(a, b)) return from_complex(to_complex(a) / to_complex(b));
  const Complex conjugate = Complex::make(b.real(), opposite(b.imaginary()));
  return divide(multiply(a, conjugate), multiply(b, conjugate));
}

AnyNumber negate(AnyNumber z) { return rectangular(opposite(z.real()), opposite(z.imaginary())); }

Real absolute(Real x) {
  if (x.is<Flonum>()) return Flonum::make(std::abs(x.as<Flonum>().get()));
  return x.as<Rational>().numerator().is_negative() ? opposite(x) : x;
}

void fail_to_divide(Value dividend) {
  fail(Fault::zero_division, dividend, "division of {} by zero");
}

std::partial_ordering compare(Real a, Real b) {
  if (is_double(a) && is_double(b)) return to_double(a) <=> to_double(b);
  // Against an infinity or a NaN, one exact number does as well as another.
  const double left = a.is<Flonum>() ? to_double(a) : 0;
  const double right = b.is<Flonum>() ? to_double(b) : 0;
  if (!std::isfinite(left) || !std::isfinite(right)) return left <=> right;
  return compare_rationals(exact(a), exact(b));
}

bool same_value(AnyNumber a, AnyNumber b) {
  return std::is_eq(compare(a.real(), b.real())) &&
         (both_real(a, b) || std::is_eq(compare(a.imaginary(), b.imaginary())));
}

Real round(Real x, Rounding rounding) {
  if (!x.is<Flonum>()) return x.is<Ratio>() ? round_ratio(x.as<Ratio>(), rounding) : x;
  const double number = x.as<Flonum>().get();
  if (rounding == Rounding::floor) return Flonum::make(std::floor(number));
  if (rounding == Rounding::ceiling) return Flonum::make(std::ceil(number));
  return Flonum::make(rounding == Rounding::truncate ? std::trunc(number) : std::rint(number));
}

Real rationalize(Real x, Real tolerance) {
  if (x.is<Flonum>() || tolerance.is<Flonum>()) {
    const double centre = x.is<Flonum>() ? to_double(x) : 0;
    const double radius = tolerance.is<Flonum>() ? to_double(tolerance) : 0;
    if (!std::isfinite(radius)) return Flonum::make(std::abs(centre / radius));
    if (!std::isfinite(centre)) return x;
    return Flonum::make(to_double(rationalize(exact(x), exact(tolerance))));
  }
  if (std::is_lt(sign(x))) return opposite(rationalize(opposite(x), tolerance));
  const Real low = minus(x, absolute(tolerance));
  if (std::is_lteq(sign(low))) return Fixnum(0);
  return simplest_between(low.as<Rational>(), plus(x, absolute(tolerance)).as<Rational>());
}

}  // namespace fuda::tower
