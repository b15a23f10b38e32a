// Integers of any size. This folder holds the numbers and their arithmetic, for every dialect; it
// includes gc/ and vm/error.h. An integer that fits in a fixnum is always a fixnum.

#pragma once

#include <string>
#include <string_view>

#include "gc/objects.h"

namespace fuda {

class Integer : public Value {
 public:
  static constexpr const char* description = "an integer";
  static bool test(Value value) { return value.is<Fixnum>() || value.is<Bignum>(); }
};

class Number : public Value {
 public:
  static constexpr const char* description = "a number";
  static bool test(Value value) {
    return value.is<Fixnum>() || value.is<Flonum>() || value.is<Bignum>();
  }
};

// `digits` has no sign, and only digits of the radix (2 to 36) in either case. None at all is zero.
Value parse_integer(std::string_view digits, int radix, bool negative);

// With a leading - if negative. Digits above nine are in lower case.
std::string integer_to_string(Value integer, int radix = 10);

}  // namespace fuda
