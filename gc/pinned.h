// C++ objects that the collector owns but never moves: symbols, code, streams.

#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "gc/heap.h"
#include "gc/layout.h"
#include "gc/value.h"

namespace fuda {

// Make one with `make_pinned`, and a full collection deletes it when nothing reaches it. One that
// is a static variable lives for ever, but is traced only while something reaches it.
class alignas(object_alignment) Pinned {
 public:
  explicit constexpr Pinned(Kind kind) : header_(kind, 0) {}
  Pinned(const Pinned&) = delete;
  Pinned& operator=(const Pinned&) = delete;
  constexpr virtual ~Pinned() = default;

  // Visits every value and every Pinned object that this one holds.
  virtual void trace(gc::Visitor& /*visitor*/) {}

  // Call after storing a value in this object other than by gc::store.
  void changed();

  // Counts memory that this object owns towards the heap's size, so that garbage gets collected.
  void charge(std::size_t bytes);

  Kind kind() const { return header_.kind(); }

  // A value points at the header, as it does for any other object.
  Value to_value(Tag tag = Tag::object) const {
    return Value::from_bits(reinterpret_cast<Word>(this) + header_offset + static_cast<Word>(tag));
  }
  static Pinned* from_value(Value value, Tag tag) {
    return reinterpret_cast<Pinned*>(value.bits() - static_cast<Word>(tag) - header_offset);
  }

 private:
  friend class PinnedSpace;
  static constexpr std::size_t header_offset = 16;

  std::size_t bytes_ = 0;
  Header header_;
  mutable std::uint32_t mark_ = 0;  // The number of the last collection that traced it.
  bool changed_ = false;
};

namespace gc {
void adopt(Pinned* object, std::size_t bytes);
}

template <class T, class... Arguments>
T* make_pinned(Arguments&&... arguments) {
  T* const object = new T(std::forward<Arguments>(arguments)...);
  gc::adopt(object, sizeof(T));
  return object;
}

}  // namespace fuda
