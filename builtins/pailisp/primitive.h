// PaiLisp's primitives, one file for each topic. They may include builtins/, vm/, gc/ and arch/.
//
// A primitive is one declaration, at namespace scope:
//
//   PRIMITIVE("(scheme base)", "string-length", "(string-length string)",
//             "The number of characters in string.",
//             [](Text string) -> Fixnum { return string.size(); });
//
// It is like a BUILTIN (builtins/builtin.h), except that a bool is #t or #f, that no result is the
// unspecified value, and that UtiLisp does not see the name. The first argument lists the libraries
// that export it. One that only Fuda's own library uses has "" there, and a name that starts with
// %.

#pragma once

#include <optional>

#include "builtins/builtin.h"
#include "builtins/counts.h"
#include "vm/pailisp/data.h"
#include "vm/pailisp/primitives.h"

namespace fuda {

namespace declaration {
struct SchemeResults {
  static Value truth(bool condition) { return constants::truth(condition); }
  static Value nothing() { return constants::unspecified; }
};
}  // namespace declaration

// An element of a bytevector.
class Byte : public Value {
 public:
  static constexpr const char* description = "a byte (an exact integer from 0 to 255)";
  static bool test(Value value) {
    return value.is<Fixnum>() && static_cast<Word>(value.as<Fixnum>().get()) <= UINT8_MAX;
  }
  std::uint8_t get() const { return static_cast<std::uint8_t>(as<Fixnum>().get()); }
};

// A parameter `start` or `end`.
using Bound = std::optional<Fixnum>;

// The part of a sequence of `size` elements that those two select, or else err:index.
struct Slice {
  [[gnu::always_inline]] Slice(std::size_t whole, Bound from, Bound to) {
    const std::size_t end = to ? index_below(*to, whole + 1) : whole;
    start = from ? index_below(*from, end + 1) : 0;
    size = end - start;
  }
  std::size_t start;
  std::size_t size;
};

}  // namespace fuda

#define FUDA_PRIMITIVE_ROW(number, ...)                                                   \
  static constexpr ::fuda::Primitive::Row FUDA_JOIN(primitive_row_, number){__VA_ARGS__}; \
  static ::fuda::Primitive FUDA_JOIN(primitive_, number)(FUDA_JOIN(primitive_row_, number))

#define PRIMITIVE(libraries, name, usage, help, ...)                               \
  FUDA_PRIMITIVE_ROW(__COUNTER__, libraries, name, usage, help, __FILE__, nullptr, \
                     ::fuda::implement<::fuda::declaration::SchemeResults>(__VA_ARGS__))

// Exports a builtin of UtiLisp whose meaning is the same.
#define SHARED(libraries, name, utilisp_name, usage, help) \
  FUDA_PRIMITIVE_ROW(__COUNTER__, libraries, name, usage, help, __FILE__, utilisp_name, {})

// A test of type. `what` completes "Whether obj is ...", and `test` is a function of a Value.
#define PREDICATE(libraries, name, what, test)                             \
  PRIMITIVE(libraries, name, "(" name " obj)", "Whether obj is " what ".", \
            [](::fuda::Value obj) -> bool { return test(obj); })
