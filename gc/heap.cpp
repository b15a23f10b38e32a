// When to collect, and how far the heap may grow.

#include "gc/heap.h"

#include <algorithm>
#include <chrono>
#include <mutex>

#include "gc/space.h"
#include "gc/symbol.h"

namespace fuda {

constinit SymbolRecord nil_record;
constinit SymbolRecord t_record;

namespace gc {
namespace {

constexpr std::size_t nursery_budget = std::size_t{4} << 20;
constexpr std::size_t buffer_bytes = std::size_t{64} << 10;
constexpr std::size_t least_old_budget = std::size_t{16} << 20;
constexpr std::size_t most_remembered = std::size_t{1} << 17;
// Under stress, one collection in this many is a full one.
constexpr std::uint64_t stress_full_period = 4;

// What each thread keeps to itself between collections.
struct Local {
  Buffer* buffer;
  std::vector<Value*> remembered;
};

constinit thread_local Local* local = nullptr;

struct Heap : Spaces {
  Lock lock;  // For the rest, except during a collection.
  std::vector<Local*> locals;
  Options options;
  Statistics totals{};
  std::size_t old_budget = 0;    // A full collection comes when the old data is past this.
  std::size_t fresh_pinned = 0;  // Pinned bytes added since the last collection.
  std::atomic<bool> wanted = false;
  std::size_t allocators = 0;  // How many threads have taken a buffer since the last collection.

  std::size_t old_bytes() const { return old.used() + pinned.used(); }
};

constinit Lock roots_lock;

// Never destroyed: static objects may still point into it at exit.
Heap* heap = nullptr;

void want_collection() {
  heap->wanted = true;
  if (heap->options.request_collection != nullptr) heap->options.request_collection();
}

void count_pinned(std::size_t bytes) {
  heap->fresh_pinned += bytes;
  if (heap->fresh_pinned > nursery_budget) want_collection();
}

bool needs_full_collection() {
  if (heap->options.stress && heap->totals.collections % stress_full_period == 0) return true;
  // The old space has room for a whole nursery only while it is within the limit.
  return heap->old_bytes() > heap->old_budget || heap->nursery.used() > heap->old.room() ||
         heap->old_bytes() + heap->nursery.used() > heap->options.max_bytes + 2 * nursery_budget;
}

void collect_fully() {
  collect_everything(*heap);
  ++heap->totals.full_collections;
  heap->old_budget =
      std::min(std::max(2 * heap->old_bytes(), least_old_budget), heap->options.max_bytes);
  heap->spare.clear(least_old_budget + nursery_budget);
}

}  // namespace

void start(const Options& options) {
  heap = new Heap;
  heap->options = options;
  heap->old_budget = std::min(least_old_budget, options.max_bytes);
  // The old data and the nursery can each reach the limit, and all of both may be live. The margin
  // lets the handler of an exhausted heap run.
  const std::size_t most_young = options.max_bytes + 2 * nursery_budget;
  heap->nursery.reserve(most_young);
  heap->old.reserve(2 * most_young + 4 * nursery_budget);
  heap->spare.reserve(2 * most_young + 4 * nursery_budget);
  nursery = heap->nursery.range();
  static const Mutator& first = *new Mutator;
  static_cast<void>(first);
}

Mutator::Mutator() {
  const std::lock_guard guard(heap->lock);
  local = heap->locals.emplace_back(new Local{&buffer, {}});
}

// What the thread has remembered stays, for the next collection.
Mutator::~Mutator() {
  const std::lock_guard guard(heap->lock);
  local->buffer = nullptr;
}

void* refill_and_allocate(std::size_t bytes) {
  const std::lock_guard guard(heap->lock);
  Space& space = heap->nursery;
  const bool is_large = bytes > buffer_bytes / 4;
  const std::size_t taken = is_large ? bytes : buffer_bytes;
  // Whatever is allocated must fit in the spare space together with all the old data.
  if (taken > space.room() || space.used() + taken > heap->old.room()) throw HeapExhausted();
  std::byte* const memory = space.top();
  space.set_top(memory + taken);
  if (!is_large && buffer.limit == nullptr) ++heap->allocators;
  if (!is_large) buffer = {memory + bytes, memory + taken};
  // Each busy thread has a budget of its own, so that more threads do not mean more stops.
  const std::size_t budgets = std::clamp<std::size_t>(
      heap->allocators, 1, 1 + heap->options.max_bytes / (8 * nursery_budget));
  if (space.used() + buffer_bytes > budgets * nursery_budget) want_collection();
  return memory;
}

void require_room(std::size_t bytes) {
  if (bytes > heap->options.max_bytes) throw HeapExhausted();
}

bool is_movable(Value value) {
  return value.is_pointer() &&
         (nursery.contains(value.bits()) || heap->old.range().contains(value.bits()));
}

void remember(Value& field) {
  local->remembered.push_back(&field);
  if (local->remembered.size() == most_remembered) want_collection();
}

void adopt(Pinned* object, std::size_t bytes) {
  const std::lock_guard guard(heap->lock);
  heap->pinned.adopt(object, bytes);
  count_pinned(bytes);
}

Roots::Roots() {
  const std::lock_guard guard(roots_lock);
  next_ = std::exchange(first_, this);
}

Roots::~Roots() {
  const std::lock_guard guard(roots_lock);
  Roots** link = &first_;
  while (*link != this) link = &(*link)->next_;
  *link = next_;
}

bool wants_collection() { return heap->wanted; }

bool collect(Extent extent) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point began = Clock::now();
  heap->totals.allocated_bytes = statistics().allocated_bytes;
  for (Local* each : heap->locals) {
    heap->remembered.insert(heap->remembered.end(), each->remembered.begin(),
                            each->remembered.end());
    each->remembered.clear();
    if (each->buffer != nullptr) *each->buffer = {};
  }
  const bool full = extent == Extent::full || needs_full_collection();
  if (full) {
    collect_fully();
  } else {
    collect_nursery(*heap);
  }
  heap->nursery.clear((heap->locals.size() + 1) * nursery_budget);
  heap->allocators = 0;
  heap->fresh_pinned = 0;
  heap->wanted = false;
  ++heap->totals.collections;
  if (heap->options.stress) verify(*heap);
  heap->totals.microseconds += static_cast<std::uint64_t>(
      std::chrono::round<std::chrono::microseconds>(Clock::now() - began).count());
  return !full || heap->old_bytes() <= heap->options.max_bytes;
}

bool expand_to(std::size_t bytes) {
  if (bytes > heap->options.max_bytes) return false;
  const std::lock_guard guard(heap->lock);
  heap->old_budget = std::max(heap->old_budget, bytes);
  return true;
}

Statistics statistics() {
  const std::lock_guard guard(heap->lock);
  Statistics result = heap->totals;
  const std::size_t young =
      heap->nursery.used() - static_cast<std::size_t>(buffer.limit - buffer.top);
  result.allocated_bytes += young;
  result.used_bytes = heap->old_bytes() + young;
  result.size_bytes = std::max(heap->old_budget + nursery_budget, result.used_bytes);
  result.max_bytes = heap->options.max_bytes;
  return result;
}

}  // namespace gc

void Pinned::changed() {
  if (load_shared(changed_)) return;
  const std::lock_guard guard(gc::heap->lock);
  gc::heap->pinned.note_change(this);
}

void Pinned::charge(std::size_t bytes) {
  const std::lock_guard guard(gc::heap->lock);
  gc::heap->pinned.charge(this, bytes);
  gc::count_pinned(bytes);
}

}  // namespace fuda
