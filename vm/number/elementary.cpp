// The elementary functions of vm/number/tower.h.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "vm/error.h"
#include "vm/number/tower.h"

namespace fuda::tower {
namespace {

// Off by less than one.
std::int64_t rough_log2(Rational x) {
  return static_cast<std::int64_t>(integers::bit_width(x.numerator()) -
                                   integers::bit_width(x.denominator()));
}

Real times_power_of_two(Rational x, std::int64_t exponent) {
  const Integer power = integers::shift(Fixnum(1), std::abs(exponent));
  return (exponent < 0 ? divide(x, power) : multiply(x, power)).real();
}

// A real number as fraction * 2^exponent, which lets an exact one lie beyond the range of doubles.
// The exponent is zero for a number within the range.
struct Scaled {
  explicit Scaled(Real x) : fraction(to_double(x)) {
    if (x.is<Flonum>() || is_exact_zero(x) || std::isnormal(fraction)) return;
    exponent = rough_log2(x.as<Rational>());
    fraction = to_double(times_power_of_two(x.as<Rational>(), -exponent));
  }

  double log() const {
    return std::log(std::abs(fraction)) + static_cast<double>(exponent) * std::numbers::ln2;
  }

  double fraction;
  std::int64_t exponent = 0;
};

bool is_negative(Real x) { return std::is_lt(sign(x)); }

// Rounds down. Newton's method falls towards the root from an estimate that is a little too large.
Integer integer_root(Integer power, std::uint64_t degree) {
  if (degree == 2) return integers::square_root(power);
  if (integers::bit_width(power) <= degree) return Fixnum(power.is_zero() ? 0 : 1);
  const double bits = Scaled(power).log() / std::numbers::ln2 / static_cast<double>(degree);
  const double low_bits = std::max(0.0, std::floor(bits) - 40);
  Integer root = integers::shift(integers::truncate(std::exp2(bits - low_bits) * 1.00001 + 1),
                                 static_cast<std::int64_t>(low_bits));
  for (;;) {
    const Integer share = integers::quotient(power, integers::power(root, degree - 1));
    if (std::is_gteq(integers::compare(share, root))) return root;
    const Integer sum = integers::add(integers::multiply(root, Fixnum(degree - 1)), share);
    root = integers::quotient(sum, Fixnum(degree));
  }
}

std::optional<Integer> exact_integer_root(Integer power, std::uint64_t degree) {
  const Integer root = integer_root(power, degree);
  if (std::is_neq(integers::compare(integers::power(root, degree), power))) return std::nullopt;
  return root;
}

// Of a number that is not negative.
std::optional<Rational> exact_root(Rational power, std::uint64_t degree) {
  const auto numerator = exact_integer_root(power.numerator(), degree);
  if (!numerator || !power.is<Ratio>()) return numerator;
  const auto denominator = exact_integer_root(power.denominator(), degree);
  if (!denominator) return std::nullopt;
  return Ratio::make(*numerator, *denominator);
}

// Of a number that is not negative.
Real real_sqrt(Real x) {
  if (x.is<Flonum>()) return Flonum::make(std::sqrt(x.as<Flonum>().get()));
  if (const auto root = exact_root(x.as<Rational>(), 2)) return *root;
  if (x.is<Fixnum>() && std::is_eq(compare(x, Flonum::make(to_double(x)))))
    return Flonum::make(std::sqrt(to_double(x)));
  // To round only once, take more bits than a double holds, and a last one for all that follow.
  const std::int64_t places = 60 - rough_log2(x.as<Rational>()) / 2;
  const Real scaled = round(times_power_of_two(x.as<Rational>(), 2 * places), Rounding::floor);
  const Integer root = integers::square_root(scaled.as<Integer>());
  const Integer odd = integers::combine_bits(integers::Logic::either, root, Fixnum(1));
  return Flonum::make(to_double(times_power_of_two(odd, -places)));
}

AnyNumber complex_sqrt(AnyNumber z) {
  if (const Real length = magnitude(z); !length.is<Flonum>()) {
    const Real real = real_sqrt(divide(add(length, z.real()), Fixnum(2)).real());
    if (!real.is<Flonum>()) return rectangular(real, divide(z.imaginary(), add(real, real)).real());
  }
  const std::complex<double> root = std::sqrt(to_complex(z));
  // Scheme's principal root ignores the sign of a zero imaginary part.
  return from_complex(root.real() == 0 ? std::complex(0.0, std::abs(root.imag())) : root);
}

// The exponent is positive.
AnyNumber complex_power(AnyNumber base, Integer exponent) {
  if (base.is_exact()) {
    // The parts, or their denominators, grow by about this many bits with each factor.
    const double growth = std::max({Scaled(magnitude(base)).log(),
                                    Scaled(base.real().as<Rational>().denominator()).log(),
                                    Scaled(base.imaginary().as<Rational>().denominator()).log()});
    const double bytes = growth == 0 ? 0 : growth * integers::to_double(exponent);
    gc::require_room(static_cast<std::size_t>(std::min(bytes, double{Header::max_length})));
  }
  AnyNumber result = base;
  for (auto bit = static_cast<std::int64_t>(integers::bit_width(exponent)) - 2; bit >= 0; --bit) {
    check_interrupt();
    result = multiply(result, result);
    if (integers::shift(exponent, -bit).is_odd()) result = multiply(result, base);
  }
  return result;
}

// The exponent is positive.
Rational rational_power(Rational base, Integer exponent) {
  if (exponent.is<Bignum>()) {
    if (base.is<Ratio>() || integers::bit_width(base.numerator()) > 1) throw gc::HeapExhausted();
    exponent = Fixnum(exponent.is_odd() ? 1 : 2);
  }
  const auto count = static_cast<std::uint64_t>(exponent.as<Fixnum>().get());
  const Integer numerator = integers::power(base.numerator(), count);
  if (!base.is<Ratio>()) return numerator;
  return Ratio::make(numerator, integers::power(base.denominator(), count));
}

AnyNumber integer_power(AnyNumber base, Integer exponent) {
  if (base.is<Flonum>()) {
    // The sign is worked out apart, since an odd exponent can be even once it is a double.
    const double number = base.as<Flonum>().get();
    const double size = std::pow(std::abs(number), integers::to_double(exponent));
    return Flonum::make(exponent.is_odd() ? std::copysign(size, number) : size);
  }
  if (exponent.is_zero()) return base.is_exact() ? AnyNumber(Fixnum(1)) : Flonum::make(1);
  if (exponent.is_negative()) {
    return divide(Fixnum(1), integer_power(base, integers::negate(exponent)));
  }
  if (base.is<Complex>()) return complex_power(base, exponent);
  return rational_power(base.as<Rational>(), exponent);
}

// The base is not negative, or the exponent is a flonum with no fraction.
Real real_power(Real base, Real exponent) {
  const Scaled scaled(base);
  const double count = to_double(exponent);
  if (scaled.exponent == 0) return Flonum::make(std::pow(scaled.fraction, count));
  return Flonum::make(std::pow(std::copysign(1, scaled.fraction), count) *
                      std::exp(scaled.log() * count));
}

template <class Function>
AnyNumber apply(AnyNumber z, Function function) {
  if (z.is<Complex>()) return from_complex(function(to_complex(z)));
  return Flonum::make(function(to_double(z.as<Real>())));
}

// A real number beyond -1 or 1 lies on the cut, and belongs to quadrant II or IV.
AnyNumber off_the_cut(AnyNumber z) {
  const double x = to_double(z.real());
  if (z.is<Complex>() || !(std::abs(x) > 1)) return z;
  return from_complex({x, std::copysign(0.0, -x)});
}

}  // namespace

Real magnitude(AnyNumber z) {
  if (!z.is<Complex>()) return absolute(z.as<Real>());
  if (!z.is_exact()) return Flonum::make(std::abs(to_complex(z)));
  return real_sqrt(
      add(multiply(z.real(), z.real()), multiply(z.imaginary(), z.imaginary())).real());
}

Real angle(AnyNumber z) { return is_exact_zero(z) ? z.real() : atan(z.imaginary(), z.real()); }

AnyNumber sqrt(AnyNumber z) {
  if (z.is<Complex>()) return complex_sqrt(z);
  const auto x = z.as<Real>();
  return is_negative(x) ? rectangular(Fixnum(0), real_sqrt(absolute(x))) : real_sqrt(x);
}

AnyNumber expt(AnyNumber base, AnyNumber exponent) {
  if (exponent.is<Integer>()) return integer_power(base, exponent.as<Integer>());
  if (exponent.is<Ratio>()) {
    const auto ratio = exponent.as<Ratio>();
    const Integer degree = ratio.denominator();
    if (base.is_exact() && degree == Value(Fixnum(2))) {
      if (const AnyNumber root = sqrt(base); root.is_exact()) {
        return integer_power(root, ratio.numerator());
      }
    } else if (base.is<Rational>() && !is_negative(base.real()) && degree.is<Fixnum>()) {
      const auto root = exact_root(base.as<Rational>(), degree.as<Fixnum>().get());
      if (root) return integer_power(*root, ratio.numerator());
    }
  }
  if (!base.is<Complex>() && !exponent.is<Complex>()) {
    const Real count = exponent.real();
    if (!is_negative(base.real()) || same_value(count, round(count, Rounding::floor))) {
      return real_power(base.real(), count);
    }
  }
  if (same_value(base, Fixnum(0))) {
    if (same_value(exponent, Fixnum(0))) return Flonum::make(1);
    if (!std::is_gt(sign(exponent.real()))) fail_to_divide(Fixnum(1));
    return exponent.is_exact() ? base : inexact(base);
  }
  return exp(multiply(exponent, log(base)));
}

AnyNumber exp(AnyNumber z) {
  return apply(z, [](auto x) { return std::exp(x); });
}

AnyNumber log(AnyNumber z) {
  const Flonum real = Flonum::make(Scaled(magnitude(z)).log());
  const bool is_real = z.is<Flonum>()
                           ? std::isnan(real.get()) || !std::signbit(z.as<Flonum>().get())
                           : !z.is<Complex>() && !is_negative(z.real());
  return is_real ? real : rectangular(real, angle(z));
}

AnyNumber log(AnyNumber z, AnyNumber base) {
  // These two give a power of the base its whole exponent, which a quotient may just miss.
  if (const double x = to_double(z.real()); !z.is<Complex>() && x > 0 && std::isnormal(x)) {
    if (same_value(base, Fixnum(2))) return Flonum::make(std::log2(x));
    if (same_value(base, Fixnum(10))) return Flonum::make(std::log10(x));
  }
  return divide(log(z), log(base));
}

AnyNumber sin(AnyNumber z) {
  return apply(z, [](auto x) { return std::sin(x); });
}

AnyNumber cos(AnyNumber z) {
  return apply(z, [](auto x) { return std::cos(x); });
}

AnyNumber tan(AnyNumber z) {
  return apply(z, [](auto x) { return std::tan(x); });
}

AnyNumber asin(AnyNumber z) {
  return apply(off_the_cut(z), [](auto x) { return std::asin(x); });
}

AnyNumber acos(AnyNumber z) {
  return apply(off_the_cut(z), [](auto x) { return std::acos(x); });
}

AnyNumber atan(AnyNumber z) {
  return apply(z, [](auto x) { return std::atan(x); });
}

Real atan(Real y, Real x) {
  if (is_exact_zero(y) && std::is_gt(sign(x))) return y;
  if (is_exact_zero(y) && is_exact_zero(x)) {
    fail(Fault::zero_division, y, "the angle of the point (0, 0) is undefined");
  }
  if (y.is<Flonum>() || x.is<Flonum>()) return Flonum::make(std::atan2(to_double(y), to_double(x)));
  const Scaled rise(y);
  const Scaled run(x);
  const std::int64_t common = std::max(rise.exponent, run.exponent);
  return Flonum::make(std::atan2(std::scalbln(rise.fraction, rise.exponent - common),
                                 std::scalbln(run.fraction, run.exponent - common)));
}

}  // namespace fuda::tower
