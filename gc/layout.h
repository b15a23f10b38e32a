// How objects lie in memory, described once for the allocator and the collector.
//
// A cons is two values. Every other object is a header word and a body, padded to 16 bytes. A
// pointer's fourth bit is always clear, so the collector tells a header or a forwarding address
// from the car of a cons by setting it.

#pragma once

#include <cstddef>
#include <cstdint>

#include "gc/value.h"

namespace fuda {

enum class Kind : std::uint8_t {
  // The body is values, and the length counts them.
  vector,
  reference,
  hash_table,
  closure,
  saved_frame,
  record,
  multiple_values,
  ratio,
  complex,
  identifier,
  future,
  // The body is raw bytes, and the length counts them.
  string,
  text,
  bytevector,
  flonum,
  positive_bignum,
  negative_bignum,
  // A C++ object that never moves (gc/pinned.h).
  symbol,
  builtin,
  function,
  stream,
  reader,
  environment,
  process,
  internal,
};

inline constexpr Kind first_raw_kind = Kind::string;
inline constexpr Kind first_pinned_kind = Kind::symbol;

inline constexpr std::size_t object_alignment = 16;
inline constexpr std::size_t cons_bytes = 2 * sizeof(Value);

class Header {
 public:
  static constexpr std::size_t max_length = (std::size_t{1} << 48) - 1;

  constexpr Header(Kind kind, std::size_t length)
      : bits_(Word{length} << 16 | static_cast<Word>(kind) << 8 | signature) {}

  // Whether the first word of an object is a header, and so the object no cons.
  static constexpr bool test(Word first) { return (first & 15) == signature; }

  constexpr Kind kind() const { return static_cast<Kind>(bits_ >> 8 & 0xff); }
  constexpr std::size_t length() const { return bits_ >> 16; }
  constexpr bool holds_values() const { return kind() < first_raw_kind; }

  // The size of the whole object.
  constexpr std::size_t bytes() const {
    const std::size_t body = holds_values() ? length() * sizeof(Value) : length();
    return (sizeof(Header) + body + object_alignment - 1) & ~(object_alignment - 1);
  }

 private:
  static constexpr Word signature = 8 + static_cast<Word>(Tag::object);

  Word bits_;
};

// The field of a future that holds its value, or marker::unbound until it has one.
inline constexpr std::size_t future_value_field = 0;
// The one that is not 0 if that value may be another future.
inline constexpr std::size_t future_chain_field = 4;

// The first word of an object that the collector has copied.
namespace forwarding {
inline constexpr Word signature = 8 + static_cast<Word>(Tag::cons);
constexpr bool test(Word first) { return (first & 15) == signature; }
constexpr Word to(Word address) { return address + signature; }
constexpr Word address(Word first) { return first - signature; }
}  // namespace forwarding

}  // namespace fuda
