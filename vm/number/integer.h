// Integers of any size. This folder holds the numbers and their arithmetic, for every dialect; it
// includes gc/ and vm/error.h. An integer that fits in a fixnum is always a fixnum.
//
// A result that the heap could never hold throws gc::HeapExhausted before any work is done.

#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "gc/objects.h"

namespace fuda {

class Integer : public Value {
 public:
  static constexpr const char* description = "an integer";
  static bool test(Value value) { return value.is<Fixnum>() || value.is<Bignum>(); }

  Integer(Fixnum fixnum) : Value(fixnum) {}  // NOLINT(google-explicit-constructor)
  Integer(Bignum bignum) : Value(bignum) {}  // NOLINT(google-explicit-constructor)

  bool is_zero() const { return *this == Value(Fixnum(0)); }
  bool is_negative() const {
    return is<Fixnum>() ? as<Fixnum>().get() < 0 : as<Bignum>().is_negative();
  }
  bool is_odd() const {
    return is<Fixnum>() ? as<Fixnum>().get() % 2 != 0 : as<Bignum>().limbs()[0] % 2 != 0;
  }
};

class Number : public Value {
 public:
  static constexpr const char* description = "a number";
  static bool test(Value value) {
    return value.is<Fixnum>() || value.is<Flonum>() || value.is<Bignum>();
  }
};

namespace integers {

Integer add_any(Integer a, Integer b);
inline Integer add(Integer a, Integer b) {
  std::int64_t sum = 0;
  const bool is_small =
      Fixnum::both(a, b) &&
      !__builtin_add_overflow(a.as<Fixnum>().scaled(), b.as<Fixnum>().scaled(), &sum);
  return is_small ? Integer(Fixnum::from_scaled(sum)) : add_any(a, b);
}
Integer subtract(Integer a, Integer b);
Integer multiply(Integer a, Integer b);
Integer power(Integer base, std::uint64_t exponent);

inline Integer negate(Integer a) { return subtract(Fixnum(0), a); }
inline Integer absolute(Integer a) { return a.is_negative() ? negate(a) : a; }

struct Division {
  Integer quotient;
  Integer remainder;
};

// The divisor is not zero. The quotient is truncated, so the remainder has the dividend's sign.
Division divide(Integer dividend, Integer divisor);
Integer quotient(Integer dividend, Integer divisor);
Integer remainder(Integer dividend, Integer divisor);
// The quotient is rounded down, so the remainder has the divisor's sign.
Division floor_divide(Integer dividend, Integer divisor);

// Not negative.
Integer gcd(Integer a, Integer b);
// Of an integer that is not negative. Rounds down.
Integer square_root(Integer integer);

// These see an integer in two's complement, with its sign repeated without end.
enum class Logic { both, either, different };
Integer combine_bits(Logic logic, Integer a, Integer b);
// To the left, or to the right if the count is negative.
Integer shift(Integer integer, std::int64_t count);

std::strong_ordering compare(Integer a, Integer b);

// The number of bits in the magnitude.
std::size_t bit_width(Integer integer);
// The number of those that are ones.
std::size_t bit_count(Integer integer);

// The nearest double, which is infinite if the integer is too large.
double to_double(Integer integer);
// Drops the fraction of a finite number.
Integer truncate(double number);

// Both have the most significant byte first. The first reads a magnitude; the second writes two's
// complement, and leaves out the high bytes that have no room.
Integer from_bytes(std::string_view bytes);
void to_bytes(Integer integer, std::span<char> bytes);

}  // namespace integers

// The value of a digit or a letter of either case; 36 for any other character.
int digit_value(char character);

// `digits` has no sign, and only digits of the radix (2 to 36) in either case. None at all is zero.
Value parse_integer(std::string_view digits, int radix, bool negative);

// With a leading - if negative. Digits above nine are in lower case.
std::string integer_to_string(Value integer, int radix = 10);

}  // namespace fuda
