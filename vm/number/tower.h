// Arithmetic on the whole tower, as Scheme has it. A result is exact if the operands are and the
// mathematics allows; flonums follow IEEE 754, with infinities and NaN.

#pragma once

#include <compare>
#include <complex>

#include "vm/number/types.h"

namespace fuda::tower {

// Making numbers and converting them (tower.cpp) -------------------------------------------------

// The denominator is not zero.
Rational fraction(Integer numerator, Integer denominator);
AnyNumber rectangular(Real real, Real imaginary);
AnyNumber polar(Real magnitude, Real angle);

// The nearest double; a tie goes to the even one.
double to_double(Real x);
std::complex<double> to_complex(AnyNumber z);
Complex from_complex(std::complex<double> z);

AnyNumber inexact(AnyNumber z);
// An infinity or a NaN is an error.
Rational exact(Real x);
AnyNumber exact(AnyNumber z);

// Arithmetic and order (tower.cpp) ---------------------------------------------------------------

AnyNumber add(AnyNumber a, AnyNumber b);
AnyNumber subtract(AnyNumber a, AnyNumber b);
AnyNumber multiply(AnyNumber a, AnyNumber b);
// A divisor that is an exact zero is an error.
AnyNumber divide(AnyNumber a, AnyNumber b);
AnyNumber negate(AnyNumber z);
Real absolute(Real x);

[[noreturn, gnu::cold]] void fail_to_divide(Value dividend);

// These compare exact and inexact numbers without rounding, and so are transitive.
std::partial_ordering compare(Real a, Real b);
bool same_value(AnyNumber a, AnyNumber b);

inline std::partial_ordering sign(Real x) { return compare(x, Fixnum(0)); }
inline bool is_exact_zero(Value value) { return value == Fixnum(0); }

// `nearest` takes a tie to the even integer.
enum class Rounding { floor, ceiling, truncate, nearest };
Real round(Real x, Rounding rounding);

// The simplest rational that differs from x by no more than the tolerance.
Real rationalize(Real x, Real tolerance);

// Elementary functions, with the branch cuts of R7RS (elementary.cpp) ----------------------------

Real magnitude(AnyNumber z);
Real angle(AnyNumber z);
AnyNumber sqrt(AnyNumber z);
AnyNumber expt(AnyNumber base, AnyNumber exponent);
AnyNumber exp(AnyNumber z);
AnyNumber log(AnyNumber z);
AnyNumber log(AnyNumber z, AnyNumber base);
AnyNumber sin(AnyNumber z);
AnyNumber cos(AnyNumber z);
AnyNumber tan(AnyNumber z);
AnyNumber asin(AnyNumber z);
AnyNumber acos(AnyNumber z);
AnyNumber atan(AnyNumber z);
// The angle of the point (x, y).
Real atan(Real y, Real x);

}  // namespace fuda::tower
