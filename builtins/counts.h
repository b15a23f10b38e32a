// Parameters that are sizes and positions.

#pragma once

#include <string>

#include "builtins/builtin.h"

namespace fuda {

class Count : public Value {
 public:
  static constexpr const char* description = "a fixnum that is not negative";
  static bool test(Value value) { return value.is<Fixnum>() && value.as<Fixnum>().get() >= 0; }
  std::size_t get() const { return static_cast<std::size_t>(as<Fixnum>().get()); }
};

[[noreturn, gnu::cold, gnu::noinline]] inline void bad_index(Fixnum index, std::size_t limit) {
  fail(Fault::index, index,
       limit == 0 ? "{} is out of range"
                  : "{} is out of the range 0 to " + std::to_string(limit - 1));
}

// The index if it is from 0 to just below the limit, or else err:index.
inline std::size_t index_below(Fixnum index, std::size_t limit) {
  const auto position = static_cast<std::size_t>(index.get());
  if (position >= limit) bad_index(index, limit);
  return position;
}

// An index with no upper limit.
inline std::size_t not_negative(Fixnum index) {
  if (index.get() < 0) fail(Fault::index, index, "{} is negative");
  return static_cast<std::size_t>(index.get());
}

}  // namespace fuda
