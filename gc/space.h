// The heap's spaces. Private to gc/.

#pragma once

#include <atomic>
#include <cstddef>
#include <utility>
#include <vector>

#include "gc/heap.h"
#include "gc/large.h"
#include "gc/pinned.h"

namespace fuda {

inline Word* words_of(Value value) { return reinterpret_cast<Word*>(value.address()); }

// A reserved address range that is filled from its start. Pages cost memory only once touched.
class Space {
 public:
  Space() = default;
  Space(std::byte* start, std::size_t capacity);

  gc::Range range() const { return {reinterpret_cast<Word>(start_), capacity_}; }
  std::byte* top() const { return top_; }
  void set_top(std::byte* top) { top_ = top; }
  std::size_t used() const { return static_cast<std::size_t>(top_ - start_); }
  std::size_t room() const { return capacity_ - used(); }

  // The caller has made sure of the room.
  std::byte* take(std::size_t bytes) { return std::exchange(top_, top_ + bytes); }
  // Gives the unused pages beyond the first `kept` bytes back to the system.
  void trim(std::size_t kept);
  void clear(std::size_t kept);

 private:
  std::byte* start_ = nullptr;
  std::byte* top_ = nullptr;
  std::size_t capacity_ = 0;
  std::size_t touched_ = 0;
};

// What keeps alive a pointer value that is in none of the spaces.
inline const Pinned* pinned_owner(Value value) {
  Word* const object = words_of(value);
  if (std::bit_cast<Header>(*object).kind() < first_pinned_kind) return LargeObject::owning(object);
  return Pinned::from_value(value, static_cast<Tag>(value.bits() & tag_mask));
}

// What each thread keeps to itself between collections.
struct Local {
  gc::Buffer* buffer = nullptr;    // Null once the thread has ended.
  std::vector<Value*> remembered;  // Fields outside the nursery that may point into it.
  std::vector<Pinned*> changed;    // Likewise, whole objects.
  std::vector<Pinned*> adopted;
  std::size_t uncounted_bytes = 0;          // Of those adopted.
  std::atomic<std::uint32_t> taken_at = 0;  // The last collection that took its roots.
};

// The Pinned objects, collected by marking and sweeping.
class PinnedSpace {
 public:
  std::size_t used() const { return bytes_; }
  void count(std::size_t bytes) { bytes_ += bytes; }
  static void charge(Pinned& object, std::size_t bytes) { object.bytes_ += bytes; }
  static void forget_change(Pinned& object) { store_shared(object.changed_, false); }
  void take_adopted(Local& local);

  // Each collection has a number of its own, with which it marks what it traces.
  void begin_marking() { ++epoch_; }
  std::uint32_t epoch() const { return epoch_; }
  static std::uint32_t& mark(const Pinned& object) { return object.mark_; }
  bool is_marked(const Pinned& object) const { return object.mark_ == epoch_; }
  void sweep();

 private:
  std::vector<Pinned*> objects_;
  std::size_t bytes_ = 0;
  std::uint32_t epoch_ = 0;
};

struct Spaces {
  // Throws std::runtime_error if the address space cannot be had.
  Spaces(std::size_t nursery_bytes, std::size_t old_bytes);

  // The nursery lies between the other two, so that each of these is one range.
  gc::Range nursery_and_old() const;
  gc::Range all;

  Space nursery;
  Space old;
  Space spare;  // Empty, except while a full collection copies into it.
  PinnedSpace pinned;
  std::vector<Local*> locals;
};

// Aborts with a message if anything reachable is malformed. Call it right after a collection.
void verify(const Spaces& spaces);

}  // namespace fuda
