// What each byte means to the reader and the printer. Programs see the table as a vector of
// fixnums, so the bits are those of UtiLisp/C.

#pragma once

#include <cstddef>
#include <cstdint>

#include "gc/objects.h"

namespace fuda {

namespace syntax {

using Bits = std::uint32_t;

inline constexpr Bits alphabetic = 0x1;
inline constexpr Bits comment = 0x2;
inline constexpr Bits digit = 0x4;
inline constexpr Bits sign = 0x8;
inline constexpr Bits alternate = 0x10;  // Of a sign: minus.
inline constexpr Bits escape = 0x20;
inline constexpr Bits slash_inside = 0x40;  // Printed with a slash, after a name's first byte.
inline constexpr Bits slash_first = 0x80;   // Printed with a slash, as a name's first byte.
inline constexpr Bits string_quote = 0x100;
inline constexpr Bits macro = 0x200;
inline constexpr Bits close = 0x400;
inline constexpr Bits dot = 0x800;
inline constexpr Bits open = 0x1000;
inline constexpr Bits blank = 0x2000;
inline constexpr Bits single = 0x4000;
inline constexpr Bits terminator = 0x8000;
inline constexpr Bits exponent = 0x400000;
inline constexpr Bits point = 0x800000;

inline constexpr Bits delimiter = terminator | slash_inside | slash_first;

}  // namespace syntax

// A view of a table, valid until the next safepoint.
class Readtable {
 public:
  static constexpr std::size_t size = 256;

  // The standard table, which no program can change.
  Readtable();
  explicit Readtable(Vector table) : entries_(table.elements().data()) {}

  // Whether the value can serve as a readtable or a macrotable.
  static bool fits(Value table) { return table.is<Vector>() && table.as<Vector>().size() >= size; }

  // An entry that is no fixnum counts as a letter's.
  syntax::Bits operator[](int byte) const {
    const Value entry = entries_[byte];
    return entry.is<Fixnum>() ? static_cast<syntax::Bits>(entry.as<Fixnum>().get())
                              : syntax::alphabetic;
  }

  Vector to_vector() const { return Vector::of({entries_, size}); }

 private:
  const Value* entries_;
};

}  // namespace fuda
