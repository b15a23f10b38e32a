// Futures inside data.
//
// A builtin that meets an undetermined future is abandoned, and later called again from its start.
// Once for each future in a list would be quadratic. So Undetermined carries a list of *needs*: the
// futures that are sure to be wanted, and after them *sequels*. A sequel goes on with the walk from
// where it stopped, only to find the next needs. When none are left, the builtin is called again.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "vm/future.h"

namespace fuda {

// How much of a datum is looked at.
enum class Reach : std::uint8_t {
  value,     // Only what it is.
  spine,     // Its cdrs.
  elements,  // Its cdrs, and what each car is.
  tree,      // Its cars and cdrs, to any depth.
  code,      // The same, but for what is quoted.
  data,      // Its conses and vectors.
  written,   // All that Scheme's `write` shows.
};

using Sequel = void (*)(Value a, Value b);

// Throws the same needs again, and after them the call of the sequel, which is a static variable.
[[noreturn]] void wait_then(const Undetermined& first, const Sequel& sequel, Value a, Value b);

// The result of `walk`, which keeps `a` and `b` such that Function(a, b) would do the rest of it.
// The function must change nothing.
template <auto Function, class Walk>
auto resumably(const Value& a, const Value& b, Walk walk) {
  static constexpr Sequel sequel = [](Value x, Value y) { Function(x, y); };
  try {
    return walk();
  } catch (const Undetermined& first) {
    wait_then(first, sequel, a, b);
  }
}

// Runs a sequel, whose futures are determined by now, and returns the needs that it finds. Any
// other need has been met.
Value run_sequel(Value need);

// Gathers the futures that a walk can pass by and come back to.
class Needs {
 public:
  // What the value stands for so far. If that is a future, so much of it will be needed.
  Value look_at(Value value, Reach reach = Reach::value) {
    return value.is<Future>() ? look_at_future(value, reach) : value;
  }
  // Does so for each future within reach, and puts the values that are known in their places.
  void look_into(Value datum, Reach reach);
  // Throws Undetermined if anything is needed.
  void await() const;

 private:
  Value look_at_future(Value future, Reach reach);

  std::vector<Value> needs_;
};

// As `touched`, for a caller that is sure to look at so much of the value.
Value touched(Value value, Reach reach);

void resolve_all(std::span<const Value> data, Reach reach);

// Replaces each future within reach by its value, which no program can tell. Throws Undetermined.
inline Value resolved(Value datum, Reach reach) {
  if (!futures_exist) return datum;
  resolve_all({&datum, 1}, reach);
  return followed(datum);
}

}  // namespace fuda
