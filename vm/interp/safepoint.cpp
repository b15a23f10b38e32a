#include "vm/interp/safepoint.h"

#include <algorithm>

#include "vm/error.h"
#include "vm/interp/calls.h"
#include "vm/names.h"
#include "vm/process/bindings.h"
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

StressClock stress_clock;

void refresh_limit(const Process& process) {
  limits.plain.store(reinterpret_cast<Word>(process.arguments.start + process.usable_slots()));
  // A request made before that store is seen here, and one made after it stays.
  if (vm_options().gc_stress || gc::wants_collection() || interrupt_pending) request_safepoint();
}

}  // namespace

void safepoint(Process& process) {
  observe_requested_symbols(process);
  const bool is_due = gc::wants_collection();
  const bool is_stressed = vm_options().gc_stress && stress_clock.tick();
  if (is_stressed) {
    stress_clock.rewind(process);
    process.relocate();
  }
  if (is_due || is_stressed) collect_garbage(process, gc::Extent::as_needed);
  refresh_limit(process);
  if (interrupt_pending) return take_interrupt(process);
  if (is_due && call_gc_hook(process, symbols::hook_and_resume)) return;
  process.pc = process.pc->plus(poll_bytes);
}

void collect_garbage(Process& process, gc::Extent extent) {
  process.trim();
  if (!gc::collect(extent)) fail(Fault::heap_exhausted, nil(), heap_exhausted_cause);
}

void take_interrupt(Process& process) {
  interrupt_pending = false;
  call_above(process, symbols::interrupt, {save_operands(process)});
}

bool call_gc_hook(Process& process, Symbol library_function) {
  const Value hook = symbol_value(symbols::gc_hook);
  if (hook == symbols::gc_hook.get() || hook == marker::unbound) return false;
  call_above(process, library_function, {});
  return true;
}

void request_interrupt() {
  interrupt_pending = true;
  request_safepoint();
}

}  // namespace fuda
