#include "vm/process/process.h"

#include "vm/error.h"
#include "vm/process/frame.h"
#include "vm/vm.h"

namespace fuda {
namespace {

constexpr std::size_t least_slots = 20;
// What the handler of a stack overflow may use beyond the limit.
constexpr std::size_t reserve_slots = std::size_t{1} << 15;
constexpr std::size_t least_trimmed_slots = std::size_t{1} << 18;
// A stack's slots beyond these count towards what all the processes may have together.
constexpr std::size_t shallow_slots = std::size_t{1} << 13;

constinit std::atomic<std::size_t> deep_slots = 0;

std::size_t deep_part(std::size_t slots) { return slots - std::min(slots, shallow_slots); }

std::size_t own_limit() { return vm_options().max_stack / sizeof(Value); }

std::size_t allowed_slots(const Process& process) {
  if (process.reserves != 0) {
    return (process.overflow_slots != 0 ? process.overflow_slots : own_limit()) +
           process.reserves * reserve_slots;
  }
  const std::size_t shared = vm_options().max_deep_stacks / sizeof(Value);
  const std::size_t taken =
      deep_slots.load(std::memory_order_relaxed) - deep_part(process.arguments.capacity());
  return std::min(own_limit(), shallow_slots + shared - std::min(shared, taken));
}

const char* cause_of_overflow(std::size_t slots) {
  return slots > own_limit()
             ? "stack overflow (--max-stack sets the limit)"
             : "stack overflow (all the processes' stacks together fill the memory)";
}

}  // namespace

void Process::reset(const Instruction* start) {
  pc = start;
  arguments.top = arguments.start;
  functions.top = functions.start;
  bindings.top = bindings.start;
  environment.top = environment.start;
  cells.top = cells.start;
  indirect_builtin = nullptr;
  is_stopping = false;
  shared = inherited;
  exhaustion_depth = overflow_slots = reserves = 0;
}

void Process::release_stacks() {
  if (const std::size_t deep = deep_part(arguments.capacity()); deep != 0) deep_slots -= deep;
  if (arguments.capacity() > least_slots) {
    arguments.release();
    functions.release();
  }
  // The smallest wait for the collector: freeing them here would contend with their creator's
  // malloc.
  arguments.top = arguments.start;
  functions.top = functions.start;
  bindings.release();
  environment.release();
  cells.release();
  dynamic_state = inherited = shared = nil();
  last_error.reset();
}

std::size_t Process::usable_slots() const {
  return std::min(arguments.capacity(), allowed_slots(*this));
}

void Process::overflow(std::size_t slots, const char* cause) {
  if (reserves == 0) overflow_slots = slots;
  fail(Fault::stack_overflow, nil(), cause);
}

void Process::check_depth() {
  if (arguments.size() > allowed_slots(*this)) {
    overflow(arguments.size(), cause_of_overflow(arguments.size()));
  }
}

void Process::grow(std::size_t slots) {
  if (const std::size_t allowed = allowed_slots(*this); slots > allowed) {
    overflow(std::max(allowed, arguments.size()), cause_of_overflow(slots));
  }
  try {
    reserve(slots);
  } catch (const std::bad_alloc&) {
    overflow(arguments.capacity(), "stack overflow (the system has no more memory)");
  }
}

void Process::enlarge(std::size_t slots) {
  const std::size_t allowed = allowed_slots(*this);
  const std::size_t wanted = slots <= least_slots ? least_slots : slots + slots / 2;
  resize(std::min(wanted, slots <= allowed ? allowed : slots + reserve_slots));
}

void Process::resize(std::size_t slots) {
  // The limit is an address, and the next safepoint works it out again.
  if (this == current_process) request_safepoint();
  const std::size_t before = deep_part(arguments.capacity());
  functions.resize(slots + 1);
  arguments.resize(slots);
  if (deep_part(slots) != before) deep_slots += deep_part(slots) - before;
}

void Process::trim() {
  if (arguments.capacity() < least_trimmed_slots || arguments.size() > arguments.capacity() / 16) {
    return;
  }
  std::size_t needed = least_slots;
  for (Frame frame(*this); frame; frame = frame.caller()) {
    const auto first = static_cast<std::size_t>(frame.slots() - arguments.start);
    needed = std::max(needed, first + frame.code().frame_slots);
  }
  resize(std::min(std::max(4 * needed, least_trimmed_slots / 2), arguments.capacity()));
}

void Process::relocate() {
  request_safepoint();
  arguments.relocate();
  functions.relocate();
  bindings.relocate();
  environment.relocate();
  cells.relocate();
}

void Process::close_reserves() {
  exhaustion_depth = overflow_slots = 0;
  reserves = 0;
  request_safepoint();
}

void Process::pop_frame() {
  pc = (--functions.top)->at();
  arguments.top -= pc->site().base;
}

void Process::trace(gc::Visitor& visitor) {
  for (Value* cell = cells.start; cell != cells.top; ++cell) visitor.visit(*cell);
  for (Value* field : {&dynamic_state, &inherited, &shared}) visitor.visit(*field);
  if (last_error != nullptr) {
    visitor.visit(last_error->culprit);
    visitor.visit(last_error->place);
  }
  const bool is_full = visitor.is_full();
  for (Frame frame(*this); frame; frame = frame.caller()) {
    if (ReturnPoint* const point = frame.return_point()) {
      if (point->is_scanned() && !is_full) break;
      point->set_scanned(true);
    }
    if (is_full) visitor.visit(&frame.code());
    for (const Scope& scope : frame.scopes()) {
      for (Slot i = 0; i < scope.count; ++i) visitor.visit(frame.slots()[scope.slot + i]);
    }
  }
}

}  // namespace fuda
