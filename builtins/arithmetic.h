// What the three families of numeric builtins share: for fixnums, for flonums, and for any number.

#pragma once

#include <cmath>

#include "builtins/builtin.h"

namespace fuda {

[[noreturn, gnu::cold]] inline void divided_by_zero() { fail(Fault::zero_division, nil()); }

template <class T>
T nonzero(T divisor) {
  if (divisor == 0) divided_by_zero();
  return divisor;
}

// UtiLisp has no infinities and no NaN.
inline Flonum finite_flonum(double number) {
  if (!std::isfinite(number)) [[unlikely]] {
    fail(Fault::floating_overflow, nil(),
         std::isnan(number) ? "the result is not a real number" : "the result is infinite");
  }
  return Flonum::make(number);
}

inline double flonum_quotient(double a, double b) { return a / nonzero(b); }
// Adding zero keeps a zero remainder from being -0.0.
inline double flonum_remainder(double a, double b) { return std::fmod(a, nonzero(b)) + 0.0; }

// As UtiLisp works it out through the logarithm, a negative base is an error whatever the exponent.
inline Flonum flonum_power(double base, double exponent) {
  if (base < 0) fail(Fault::floating_overflow, nil(), "a flonum power of a negative number");
  return finite_flonum(std::pow(base, exponent));
}

// Blames the last wrong argument, as the checks of declared parameters do.
template <class T>
void expect_all(Rest arguments) {
  for (std::size_t i = arguments.size(); i > 0; --i) expect<T>(arguments[i - 1]);
}

// Combines the arguments, each of which must be a T, from the left.
template <class T, class Result, class Operation>
Result fold(Result result, Rest arguments, Operation operation) {
  for (const Value argument : arguments) result = operation(result, expect<T>(argument).get());
  return result;
}

// Whether the relation holds between each argument, which must be a T, and the next.
template <class T, class Relation>
bool in_order(Rest arguments, Relation relation) {
  expect_all<T>(arguments);
  for (std::size_t i = 1; i < arguments.size(); ++i) {
    if (!relation(arguments[i - 1].as<T>().get(), arguments[i].as<T>().get())) return false;
  }
  return true;
}

}  // namespace fuda
