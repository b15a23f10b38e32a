#include "vm/interp/safepoint.h"

#include <algorithm>

#include "vm/error.h"
#include "vm/interp/calls.h"
#include "vm/interp/sampling.h"
#include "vm/names.h"
#include "vm/native/native.h"
#include "vm/parallel/exits.h"
#include "vm/parallel/futures.h"
#include "vm/process/bindings.h"
#include "vm/process/dispatcher.h"
#include "vm/process/kernel.h"
#include "vm/process/regions.h"
#include "vm/process/world.h"
#include "vm/variables.h"
#include "vm/vm.h"

namespace fuda {
namespace {

// Under --gc-stress: collects at every safepoint at first, and then ever less often, so that long
// programs and large heaps still finish.
class StressClock {
 public:
  bool tick() { return --countdown_ == 0; }

  void rewind(const Process& process) {
    constexpr std::uint64_t free_bytes = 1 << 20;
    period_ += period_ / 64;
    const std::uint64_t bytes =
        gc::statistics().used_bytes + process.arguments.size() * sizeof(Value);
    countdown_ = std::max(period_ / scale, (std::max(bytes, free_bytes) - free_bytes) / 64) + 1;
  }

 private:
  static constexpr std::uint64_t scale = 1 << 10;
  std::uint64_t period_ = 64;
  std::uint64_t countdown_ = 1;
};

constinit thread_local StressClock stress_clock;

void order_stores_before_loads() {
  if (!is_multithreaded) return std::atomic_signal_fence(std::memory_order_seq_cst);
  // ThreadSanitizer has no fences, so an operation that is one stands in.
  limits.counted.fetch_add(0);
}

void collect(Process& process, gc::Extent extent) {
  process.trim();
  is_collecting = true;
  const bool fits = gc::collect(extent);
  is_collecting = false;
  if (!fits) fail(Fault::heap_exhausted, nil(), heap_exhausted_cause);
}

// Returns whether it has collected because the nursery was full.
bool collect_if_due(Process& process) {
  const bool is_stressed = vm_options().gc_stress && stress_clock.tick();
  if (!is_stressed && !gc::wants_collection()) return false;
  const StoppedWorld stop(StoppedWorld::Otherwise::wait);
  // Another worker may have done it in the meantime.
  const bool is_due = gc::wants_collection();
  if (is_stressed) {
    stress_clock.rewind(process);
    process.relocate();
  }
  if (is_due || is_stressed) collect(process, gc::Extent::as_needed);
  return is_due;
}

// Returns whether the process is not just to go on.
bool take_interrupt(ControlBlock& self) {
  if (!self.is_main() || !interrupt_pending.load()) return false;
  if (runs_future_in_line(self)) return stop_for(Wait::isolation, nil()), true;
  if (!interrupt_pending.exchange(false)) return false;
  insist(self);
  call_above(self, symbols::interrupt, {});
  return true;
}

}  // namespace

void refresh_limits(const ControlBlock& process) {
  const auto end = reinterpret_cast<Word>(process.arguments.start + process.usable_slots());
  const bool is_counted = kernel->is_counting.load(std::memory_order_relaxed);
  limits.plain.store(is_counted ? 0 : end, std::memory_order_relaxed);
  limits.counted.store(is_counted ? end : 0, std::memory_order_relaxed);
  limits.native.store(limits.native_floor, std::memory_order_relaxed);
  // A request made before those stores is seen here, and one made after them stays.
  order_stores_before_loads();
  if (vm_options().gc_stress || gc::wants_collection() || interrupt_pending || world_stop_wanted ||
      native::has_news || process.must_yield || process.is_alerted) {
    request_safepoint();
  }
}

void safepoint(Process& process) {
  auto& self = static_cast<ControlBlock&>(process);
  // Each Poll counts once however it is passed, so that a run does not depend on when it collects.
  --limits.quantum_left;
  pause_if_asked();
  observe_requested_symbols();
  if (native::has_news) native::install_finished_modules();
  const bool has_collected = collect_if_due(process);
  if (sampler != nullptr) sampler();
  refresh_limits(self);
  if (!self.must_yield && (take_interrupt(self) || (self.is_alerted && attend(self)))) return;
  if (is_turn_over(self)) {
    process.is_stopping = true;
  } else if (!has_collected || !call_gc_hook(process, symbols::hook_and_resume)) {
    process.pc = process.pc->plus(poll_bytes);
  }
}

void collect_garbage(Process& process) {
  const StoppedWorld stop(StoppedWorld::Otherwise::wait);
  collect(process, gc::Extent::full);
}

bool call_gc_hook(Process& process, Symbol library_function) {
  const Value hook = symbol_value(symbols::gc_hook);
  if (hook == symbols::gc_hook.get() || hook == marker::unbound) return false;
  call_above(process, library_function, {});
  return true;
}

}  // namespace fuda
