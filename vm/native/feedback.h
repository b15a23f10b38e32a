// What the interpreter's uncommon cases tell the translator. A site with no feedback has met only
// what its instruction does by itself, and native code guesses that it will stay so.

#pragma once

#include <cstdint>

#include "vm/interp/code.h"

namespace fuda::native {

using Met = std::uint8_t;

namespace met {
inline constexpr Met flonums = 1;       // An operand was a flonum, and so was the other, or else:
inline constexpr Met left_fixnum = 2;   // The first was a fixnum.
inline constexpr Met right_fixnum = 4;  // The second was.
inline constexpr Met fixnums = 8;       // Both were. This is noted only after a flonum.
inline constexpr Met other = 16;        // Anything else, or a guess has failed here.
}  // namespace met

// Native code for such a site guesses nothing.
constexpr bool is_generic(Met met) { return (met & (met::fixnums | met::other)) != 0; }

// Whether the instruction has a case for flonums.
constexpr bool is_on_numbers(Op op) {
  return (op >= Op::JumpIfSame && op <= Op::Multiply) ||
         (op >= Op::FlonumAdd && op <= Op::FlonumDivide);
}

// Whether the instruction's builtin does more than to signal errors.
constexpr bool has_feedback(Op op) {
  return (op >= Op::JumpIfSame && op <= Op::FlonumDivide) || op == Op::JumpIfEven ||
         op == Op::JumpUnlessEven || op == Op::StringRef;
}

inline Met fixnums_among(Value a, Value b) {
  if (a.is<Fixnum>()) return b.is<Fixnum>() ? met::fixnums : met::left_fixnum;
  return b.is<Fixnum>() ? met::right_fixnum : 0;
}

// For operands that the instruction has had to leave to its builtin.
Met classify(Op op, Value a, Value b);

// Drops the native code that has guessed otherwise.
void note_new(const Site& site, Met met);

inline void note(const Site& site, Met met) {
  if ((met & ~load_shared(site.met)) != 0) [[unlikely]] {
    note_new(site, met);
  }
}

}  // namespace fuda::native
