// What the translator knows about the value in a slot, and how the C code holds it.

#pragma once

#include <cstdint>
#include <vector>

#include "gc/value.h"

namespace fuda::native {

// A set of these.
using Types = std::uint16_t;

namespace type {
inline constexpr Types fixnum = 1 << 0;
inline constexpr Types flonum = 1 << 1;
inline constexpr Types cons = 1 << 2;
inline constexpr Types nil = 1 << 3;
inline constexpr Types name = 1 << 4;  // Any other symbol.
inline constexpr Types false_value = 1 << 5;
inline constexpr Types character = 1 << 6;
inline constexpr Types procedure = 1 << 7;
inline constexpr Types vector = 1 << 8;
inline constexpr Types string = 1 << 9;
inline constexpr Types text = 1 << 10;
inline constexpr Types bytevector = 1 << 11;
inline constexpr Types record = 1 << 12;
inline constexpr Types future = 1 << 13;
inline constexpr Types other_object = 1 << 14;
inline constexpr Types other_immediate = 1 << 15;

inline constexpr Types any = 0xffff;
inline constexpr Types symbol = nil | name;
inline constexpr Types immediate = fixnum | false_value | character | other_immediate;
}  // namespace type

Types type_of(Value value);

// The C test for exactly these types, with $0 for the value; null if there is none.
const char* test_for(Types types);

struct Fact {
  enum class Known : std::uint8_t {
    nothing,
    value,       // It is `constant`.
    closure_of,  // It is a closure of the function `constant`.
  };

  Types types = 0;  // None, if the slot is dead.
  // Slot n is the C variable sn, or, as a flonum that is not boxed, dn; or both.
  bool has_word = false;
  bool has_real = false;
  Known known = Known::nothing;
  std::uint32_t id = 0;  // Slots that have the same one hold the same value.
  Value constant;

  bool is_dead() const { return types == 0; }
  bool is(Types some) const { return (types & ~some) == 0; }
  bool may_be(Types some) const { return (types & some) != 0; }
  bool operator==(const Fact&) const = default;
};

// By slot.
using Facts = std::vector<Fact>;

// What holds where two paths meet. `id` is for a value that depends on the path.
Fact join(const Fact& a, const Fact& b, std::uint32_t id);

}  // namespace fuda::native
