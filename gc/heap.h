// The heap: allocation, the write barrier, roots, and the calls that collect.
//
// New objects go to the nursery. When it has used up its budget the heap asks for a collection and
// goes on allocating, since the nursery's address range is as large as the heap's limit. The VM
// collects at its next safepoint: survivors are copied to the old space, and the old space is
// copied to its twin when it has doubled. Threads that are stopped for a collection share its work.

#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>

#include "gc/layout.h"
#include "gc/shared.h"
#include "gc/value.h"

namespace fuda {
class Pinned;
}

namespace fuda::gc {

struct Options {
  std::size_t max_bytes = std::size_t{1} << 30;  // The most live data.
  bool stress = false;                           // Collect at every chance, and verify.
  void (*request_collection)() = nullptr;        // Asks the VM to call `collect` soon.
  // Asks the stopped threads to call `help`, and if the work is long, the idle ones too.
  void (*call_helpers)(bool is_long) = nullptr;
  // What the calling thread is running, if anything. It traces that first, from its own cache.
  Pinned* (*running)() = nullptr;
};

// Sets up the heap, once. Throws std::runtime_error if the address space cannot be had.
void start(const Options& options);

// Every thread but the first holds one for as long as it uses the heap. A collection needs them all
// stopped, which is the VM's business.
class Mutator {
 public:
  Mutator();
  Mutator(const Mutator&) = delete;
  Mutator& operator=(const Mutator&) = delete;
  ~Mutator();
};

// Thrown by an allocation that would go past the limit.
struct HeapExhausted : std::bad_alloc {};

// Allocation -------------------------------------------------------------------------------------

// The part of the nursery that this thread allocates from.
struct Buffer {
  std::byte* top;
  std::byte* limit;
};
inline constinit thread_local Buffer buffer{};

// `bytes` is a multiple of 16. Returns null if the buffer has no room.
inline void* try_allocate(std::size_t bytes) {
  std::byte* const object = buffer.top;
  if (reinterpret_cast<Word>(object) + bytes > reinterpret_cast<Word>(buffer.limit)) [[unlikely]] {
    return nullptr;
  }
  buffer.top = object + bytes;
  if (object == nullptr) __builtin_unreachable();
  return object;
}

void* refill_and_allocate(std::size_t bytes);

inline void* allocate(std::size_t bytes) {
  void* const object = try_allocate(bytes);
  return object != nullptr ? object : refill_and_allocate(bytes);
}

// An object of this size has memory of its own, and never moves.
inline constexpr std::size_t large_bytes = std::size_t{1} << 20;
Header* allocate_large(Header header);

// The body is left for the caller to fill before the next safepoint, with no write barrier.
inline Header* allocate_object(Header header) {
  if (header.bytes() >= large_bytes) [[unlikely]] {
    return allocate_large(header);
  }
  return new (allocate(header.bytes())) Header(header);
}

// Asks the system for huge pages under a block from malloc, if it is large enough to gain by them.
void prefer_huge_pages(void* block, std::size_t bytes);

// Throws HeapExhausted if an object of this size could never be allocated. Call it before a long
// computation or a large C++ buffer whose size the program chose.
void require_room(std::size_t bytes);

// Fields -----------------------------------------------------------------------------------------

struct Range {
  Word start;
  Word size;
  bool contains(Word address) const { return address - start < size; }
  bool contains(const void* address) const { return contains(reinterpret_cast<Word>(address)); }
};
inline constinit Range nursery{};

// Whether the next collection moves the object, if it survives. After that, only a full one does.
inline bool is_young(Value value) { return nursery.contains(value.bits()) && value.is_pointer(); }

// Whether the object's address can change at all, which matters to a table that hashes it.
bool is_movable(Value value);

// Whether storing `value` makes an old field point to the nursery for the first time.
inline bool must_remember(const Value& field, Value value) {
  return nursery.contains(value.bits()) && !nursery.contains(&field) &&
         !is_young(load_shared(field));
}
void remember(Value& field);

// Changes a field of an object on the heap, or of a Pinned object if the field's address is fixed.
inline void store(Value& field, Value value) {
  if (must_remember(field, value)) [[unlikely]] {
    remember(field);
  }
  store_shared(field, value);
}

// Roots ------------------------------------------------------------------------------------------

// Several threads may trace at once, each a different object. So `trace` writes to nothing but its
// own object, and does not look into the values that it visits.
class Visitor {
 public:
  // Keeps the value alive, and updates it if its object moves. A future that has been determined
  // may be replaced by its value.
  virtual void visit(Value& value) = 0;
  // Keeps the object alive. Null is allowed.
  virtual void visit(const Pinned* object) = 0;
  // Has the object traced, even by a collection of the nursery to which it has reported no change.
  virtual void rescan(const Pinned* object) = 0;
  // Visits the fields of a large object.
  virtual void visit_body(Header& object) = 0;
  // False when only the nursery is collected: roots that have not changed since the last
  // collection may then be skipped.
  virtual bool is_full() const = 0;

 protected:
  ~Visitor() = default;
};

// Tells a weak table what a collection has kept.
class Survivors {
 public:
  // The value's new form, or nothing if it is dead.
  virtual std::optional<Value> find(Value value) const = 0;
  virtual bool contains(const Pinned* object) const = 0;
  virtual bool is_full() const = 0;

 protected:
  ~Survivors() = default;
};

// Something outside the heap that points into it. It takes part in every collection for as long as
// it exists. Meant for a few long-lived tables, not for each object.
class Roots {
 public:
  Roots();
  Roots(const Roots&) = delete;
  Roots& operator=(const Roots&) = delete;

  virtual void trace(Visitor& /*visitor*/) {}
  // Called after tracing, to update or drop weak references.
  virtual void sweep(const Survivors& /*survivors*/) {}

  static Roots* first() { return first_; }
  Roots* next() const { return next_; }

 protected:
  ~Roots();

 private:
  static inline constinit Roots* first_ = nullptr;
  Roots* next_;
};

// One value that survives collections.
class Root final : public Roots {
 public:
  explicit Root(Value value = Value()) : value_(value) {}
  Value get() const { return value_; }
  void set(Value value) { value_ = value; }
  void trace(Visitor& visitor) override { visitor.visit(value_); }

 private:
  Value value_;
};

// Collection -------------------------------------------------------------------------------------

enum class Extent { as_needed, full };

bool wants_collection();

// Returns false if the live data is over the limit. No C++ frame may hold an unrooted value.
bool collect(Extent extent);

// For a stopped thread: works on the collection that another has begun, until that is over. Returns
// false at once if there is none, or if it has no use for another thread.
bool help();

// Lets the heap grow to this size before the next full collection. False if that is over the limit.
bool expand_to(std::size_t bytes);

struct Counts {
  std::uint64_t collections;
  std::uint64_t full_collections;
  std::uint64_t parallel_collections;  // Those in which more than one thread took part.
};
// Takes no lock.
Counts counts();

struct Statistics : Counts {
  std::uint64_t microseconds;
  std::uint64_t allocated_bytes;
  std::size_t used_bytes;  // Garbage included.
  std::size_t size_bytes;  // What may be used before the next full collection.
  std::size_t max_bytes;
};
Statistics statistics();

}  // namespace fuda::gc
