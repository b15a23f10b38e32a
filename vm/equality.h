// The degrees of sameness beyond `eq`, and hashes that agree with them. Those that look inside
// data throw Undetermined for a future there.

#pragma once

#include <cstdint>

#include "gc/objects.h"

namespace fuda {

// Whether only the value itself can be `equal` to it, so that `eq` will do in a search.
inline bool is_only_equal_to_itself(Value value) {
  return !value.is<Cons>() && !value.is<Object>() && !value.is<SmallFlonum>();
}

// Whether two values that are not `eq` need a closer look.
inline bool may_equal_another(Value a, Value b) {
  return !is_only_equal_to_itself(a) || b.is<ObjectOf<Kind::future>>();
}

// Strings or bytevectors, both of one type, that hold the same.
bool same_contents(Value a, Value b);

// The same object, or numbers of one type and value.
bool eql(Value a, Value b);

// `eql`; or `same_contents`; or vectors whose elements are `eq`; or conses whose cars and cdrs are
// `equal`. Nesting may have any depth, and Ctrl-C stops it on circular data.
bool equal(Value a, Value b);

// Spreads every bit of the word over the whole result.
constexpr std::uint64_t scramble(std::uint64_t word) {
  word = (word ^ word >> 32) * 0x9e3779b97f4a7c15;
  return word ^ word >> 29;
}

enum class HashSymbols { by_name, by_identity };
// Whether the elements of a vector are compared by `eq`, as in UtiLisp, or in depth, as in Scheme.
enum class HashVectors { shallow, deep };

// The same for values that are `equal`, wherever the collector has moved them. Only the first few
// thousand parts of a structure count, so it may be deep or circular.
std::uint64_t hash_contents(Value value, HashSymbols symbols,
                            HashVectors vectors = HashVectors::shallow);

}  // namespace fuda
