// The heap's spaces. Private to gc/.

#pragma once

#include <cstddef>
#include <vector>

#include "gc/heap.h"
#include "gc/pinned.h"

namespace fuda {

// A reserved address range that is filled from its start. Pages cost memory only once touched.
class Space {
 public:
  void reserve(std::size_t bytes);

  gc::Range range() const { return {reinterpret_cast<Word>(start_), capacity_}; }
  std::byte* start() const { return start_; }
  std::byte* top() const { return top_; }
  void set_top(std::byte* top) { top_ = top; }
  std::size_t used() const { return static_cast<std::size_t>(top_ - start_); }
  std::size_t room() const { return capacity_ - used(); }

  // Empties the space, and gives all but the first `kept` bytes back to the system.
  void clear(std::size_t kept);

 private:
  std::byte* start_ = nullptr;
  std::byte* top_ = nullptr;
  std::size_t capacity_ = 0;
  std::size_t touched_ = 0;
};

// The Pinned objects, collected by marking and sweeping.
class PinnedSpace {
 public:
  void adopt(Pinned* object, std::size_t bytes);
  void charge(Pinned* object, std::size_t bytes);
  std::size_t used() const { return bytes_; }

  void note_change(Pinned* object);
  // Hands over the objects that may point to the nursery.
  std::vector<Pinned*> take_changed();

  void begin_marking() { ++epoch_; }
  bool is_marked(const Pinned* object) const { return object->mark_ == epoch_; }
  void mark(const Pinned* object) const { object->mark_ = epoch_; }
  void sweep();

 private:
  std::vector<Pinned*> objects_;
  std::vector<Pinned*> changed_;
  std::size_t bytes_ = 0;
  std::uint32_t epoch_ = 0;
};

struct Spaces {
  Space nursery;
  Space old;
  Space spare;  // Empty, except while a full collection copies into it.
  PinnedSpace pinned;
  std::vector<Value*> remembered;  // Fields outside the nursery that may point into it.
};

// Copies the nursery's survivors to the old space.
void collect_nursery(Spaces& spaces);
// Copies everything live to the spare space, which becomes the old one.
void collect_everything(Spaces& spaces);
// Aborts with a message if anything reachable is malformed. Call it right after a collection.
void verify(const Spaces& spaces);

}  // namespace fuda
