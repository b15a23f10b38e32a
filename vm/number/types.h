// The numbers of PaiLisp's tower, each a subset of the next: Integer, Rational, Real, AnyNumber.
// A number has one form only: the simplest that can hold it.

#pragma once

#include "gc/objects.h"
#include "vm/number/integer.h"

namespace fuda {

// Each type converts to those that include it.
template <class T, class Subset, class Others>
concept Either = std::convertible_to<T, Subset> || std::same_as<T, Others>;

// In lowest terms, with a denominator above one.
class Ratio : public Tuple<Kind::ratio> {
 public:
  static constexpr const char* description = "a ratio";
  static Ratio make(Integer numerator, Integer denominator) {
    const Value fields[] = {numerator, denominator};
    return holding(fields).as<Ratio>();
  }
  Integer numerator() const { return field(0).as<Integer>(); }
  Integer denominator() const { return field(1).as<Integer>(); }
};

// An exact real number.
class Rational : public Value {
 public:
  static constexpr const char* description = "an exact rational number";
  static bool test(Value value) { return value.is<Integer>() || value.is<Ratio>(); }

  template <Either<Integer, Ratio> T>
  Rational(T number) : Value(number) {}  // NOLINT(google-explicit-constructor)

  Integer numerator() const { return is<Ratio>() ? as<Ratio>().numerator() : as<Integer>(); }
  Integer denominator() const { return is<Ratio>() ? as<Ratio>().denominator() : Fixnum(1); }
};

class Real : public Value {
 public:
  static constexpr const char* description = "a real number";
  static bool test(Value value) { return value.is<Number>() || value.is<Ratio>(); }

  template <Either<Rational, Flonum> T>
  Real(T number) : Value(number) {}  // NOLINT(google-explicit-constructor)
};

// Both parts are flonums, or both are exact and the imaginary one is not zero.
class Complex : public Tuple<Kind::complex> {
 public:
  static constexpr const char* description = "a complex number that is not real";
  static Complex make(Real real, Real imaginary) {
    const Value fields[] = {real, imaginary};
    return holding(fields).as<Complex>();
  }
  Real real() const { return field(0).as<Real>(); }
  Real imaginary() const { return field(1).as<Real>(); }
};

class AnyNumber : public Value {
 public:
  static constexpr const char* description = "a number";
  static bool test(Value value) { return value.is<Real>() || value.is<Complex>(); }

  template <Either<Real, Complex> T>
  AnyNumber(T number) : Value(number) {}  // NOLINT(google-explicit-constructor)

  Real real() const { return is<Complex>() ? as<Complex>().real() : as<Real>(); }
  Real imaginary() const { return is<Complex>() ? as<Complex>().imaginary() : Fixnum(0); }
  bool is_exact() const { return !real().is<Flonum>(); }
};

}  // namespace fuda
