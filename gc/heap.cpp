// Allocation's slow paths, and which collection to make when.

#include "gc/heap.h"

#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <mutex>

#include "gc/budget.h"
#include "gc/collector.h"
#include "gc/cores.h"
#include "gc/space.h"
#include "gc/symbol.h"

namespace fuda {

constinit SymbolRecord nil_record;
constinit SymbolRecord t_record;

namespace gc {
namespace {

// Beyond the limit, this much lets the handler of an exhausted heap run.
constexpr std::size_t margin = 8 * Budget::megabyte;
constexpr std::size_t buffer_bytes = std::size_t{128} << 10;
constexpr std::size_t most_buffered_bytes = buffer_bytes / 8;
constexpr std::size_t most_remembered = std::size_t{1} << 17;
// The effort for which it pays to share a collection with the threads that have stopped for it, and
// to wake those that sleep.
constexpr std::size_t least_shared_effort = std::size_t{64} << 10;
constexpr std::size_t least_waking_effort = 2 * Budget::megabyte;
// One collection in so many is a full one: under stress, and before the marks could wrap around.
constexpr std::uint64_t stress_full_period = 4;
constexpr std::uint64_t usual_full_period = std::uint64_t{1} << 30;

constinit thread_local Local* local = nullptr;

struct Heap : Spaces {
  // The old data and the nursery can each reach the limit, and all of both may be live.
  explicit Heap(const Options& given)
      : Spaces(given.max_bytes + margin, 2 * given.max_bytes + 4 * margin),
        options(given),
        budget(given.max_bytes),
        collector(*this, given.call_helpers) {}

  std::size_t old_bytes() const { return old.used() + pinned.used(); }

  const Options options;
  alignas(64) std::atomic<bool> wanted = false;
  alignas(64) Lock lock;  // For the rest, except during a collection.
  Budget budget;
  Statistics totals{};
  std::size_t fresh_pinned = 0;  // Pinned bytes added since the last collection.
  std::size_t allocators = 0;    // How many threads have taken a buffer since the last collection.
  unsigned cores = 1;            // Known once there is a second thread.
  Collector collector;
};

constinit Lock roots_lock;

// Never destroyed: static objects may still point into it at exit.
Heap* heap = nullptr;

void want_collection() {
  heap->wanted = true;
  if (heap->options.request_collection != nullptr) heap->options.request_collection();
}

void count_pinned(std::size_t bytes) {
  heap->pinned.count(bytes);
  heap->fresh_pinned += bytes;
  if (heap->fresh_pinned > Budget::fresh_pinned) want_collection();
}

OwnRoots own_roots() {
  return {local, heap->options.running != nullptr ? heap->options.running() : nullptr};
}

bool needs_full_collection() {
  const std::uint64_t period = heap->options.stress ? stress_full_period : usual_full_period;
  if ((heap->totals.collections + 1) % period == 0) return true;
  if (heap->pinned.used() > heap->budget.pinned()) return true;
  const std::size_t young = heap->nursery.used();
  // Survivors that would fill the old space are better copied once than twice. It has room for a
  // whole nursery only while it is within the limit.
  return heap->old_bytes() + heap->budget.nursery_effort(young) > heap->budget.old() ||
         young > heap->old.room() || heap->old_bytes() + young > heap->options.max_bytes + margin;
}

Plan make_plan(Extent extent) {
  const bool is_full = extent == Extent::full || needs_full_collection();
  const std::size_t effort =
      heap->budget.nursery_effort(heap->nursery.used()) +
      (is_full ? std::max(heap->budget.full_effort(), heap->old.used() / 2) : 0);
  const bool is_long = effort >= least_waking_effort;
  const bool pays =
      is_long || heap->options.stress || (heap->allocators > 1 && effort >= least_shared_effort);
  const auto threads = std::min(static_cast<unsigned>(heap->locals.size()), heap->cores);
  return {is_full, pays && heap->options.call_helpers != nullptr ? threads - 1 : 0, is_long};
}

// Pages that the next cycle is going to fill again are kept, since a fault costs more than a copy.
void prepare_next_cycle(const Plan& plan, std::size_t effort) {
  Budget& budget = heap->budget;
  if (plan.is_full) {
    budget.note_full_collection(effort, heap->old.used(), heap->pinned.used());
    heap->old.trim(budget.old());
    heap->spare.clear(budget.spare());
  } else {
    budget.note_nursery_collection(effort, heap->nursery.used());
  }
  heap->nursery.clear(budget.nursery(heap->locals.size()) + margin);
  heap->allocators = 0;
  heap->fresh_pinned = 0;
  heap->wanted = false;
}

// Pinned objects die in batches. Left to itself, malloc would give their pages back after each.
void tune_malloc() {
  mallopt(M_TRIM_THRESHOLD, 64 * Budget::megabyte);
  mallopt(M_MMAP_THRESHOLD, 4 * Budget::megabyte);
}

}  // namespace

void start(const Options& options) {
  tune_malloc();
  heap = new Heap(options);
  nursery = heap->nursery.range();
  static const Mutator& first = *new Mutator;
  static_cast<void>(first);
}

Mutator::Mutator() {
  const std::lock_guard guard(heap->lock);
  local = heap->locals.emplace_back(new Local);
  local->buffer = &buffer;
  if (heap->locals.size() == 2) heap->cores = usable_cores();
  are_cores_crowded = heap->locals.size() > heap->cores;
}

// What the thread has remembered stays, for the next collection.
Mutator::~Mutator() {
  const std::lock_guard guard(heap->lock);
  local->buffer = nullptr;
}

void* refill_and_allocate(std::size_t bytes) {
  const std::lock_guard guard(heap->lock);
  Space& space = heap->nursery;
  const bool is_buffered = bytes <= most_buffered_bytes;
  const std::size_t taken = is_buffered ? buffer_bytes : bytes;
  // Whatever is allocated must fit in the spare space together with all the old data.
  if (taken > space.room() || space.used() + taken > heap->old.room()) throw HeapExhausted();
  std::byte* const memory = space.take(taken);
  if (is_buffered && buffer.limit == nullptr) ++heap->allocators;
  if (is_buffered) buffer = {memory + bytes, memory + taken};
  if (space.used() >= heap->budget.nursery(heap->allocators)) want_collection();
  return memory;
}

Header* allocate_large(Header header) {
  {
    const std::lock_guard guard(heap->lock);
    if (heap->fresh_pinned + header.bytes() > heap->nursery.room()) throw HeapExhausted();
    heap->totals.allocated_bytes += header.bytes();
  }
  LargeObject* const owner = LargeObject::make(header);
  adopt(owner, header.bytes());
  return &owner->header();
}

void require_room(std::size_t bytes) {
  if (bytes > heap->options.max_bytes) throw HeapExhausted();
}

bool is_movable(Value value) { return value.is_pointer() && heap->all.contains(value.bits()); }

void remember(Value& field) {
  local->remembered.push_back(&field);
  if (local->remembered.size() == most_remembered) want_collection();
}

void adopt(Pinned* object, std::size_t bytes) {
  local->adopted.push_back(object);
  PinnedSpace::charge(*object, bytes);
  local->uncounted_bytes += bytes;
  object->changed();
  if (local->uncounted_bytes < most_buffered_bytes) return;
  const std::lock_guard guard(heap->lock);
  count_pinned(std::exchange(local->uncounted_bytes, 0));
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
  Statistics& totals = heap->totals;
  totals.allocated_bytes = statistics().allocated_bytes;
  for (Local* each : heap->locals) {
    heap->pinned.take_adopted(*each);
    if (each->buffer != nullptr) *each->buffer = {};
  }
  const Plan plan = make_plan(extent);
  if (plan.is_full) LargeObject::release_idle_blocks();
  prepare_next_cycle(plan, heap->collector.collect(plan, own_roots()));
  ++totals.collections;
  if (plan.is_full) ++totals.full_collections;
  if (heap->collector.was_helped()) ++totals.parallel_collections;
  if (heap->options.stress) verify(*heap);
  totals.microseconds += static_cast<std::uint64_t>(
      std::chrono::round<std::chrono::microseconds>(Clock::now() - began).count());
  return !plan.is_full || heap->old_bytes() <= heap->options.max_bytes;
}

bool help() { return heap->collector.help(own_roots()); }

bool expand_to(std::size_t bytes) {
  if (bytes > heap->options.max_bytes) return false;
  const std::lock_guard guard(heap->lock);
  heap->budget.expand(bytes);
  return true;
}

Counts counts() { return heap->totals; }

Statistics statistics() {
  const std::lock_guard guard(heap->lock);
  Statistics result = heap->totals;
  const std::size_t young =
      heap->nursery.used() - static_cast<std::size_t>(buffer.limit - buffer.top);
  result.allocated_bytes += young;
  result.used_bytes = heap->old_bytes() + young;
  result.size_bytes = std::max(heap->budget.old() + heap->budget.nursery(1), result.used_bytes);
  result.max_bytes = heap->options.max_bytes;
  return result;
}

}  // namespace gc

// Two threads may both list the object, which is traced once all the same.
void Pinned::changed() {
  if (load_shared(changed_)) return;
  gc::local->changed.push_back(this);
  store_shared(changed_, true);
}

void Pinned::charge(std::size_t bytes) {
  const std::lock_guard guard(gc::heap->lock);
  PinnedSpace::charge(*this, bytes);
  gc::count_pinned(bytes);
}

}  // namespace fuda
