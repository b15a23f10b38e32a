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

std::size_t allowed_slots(const Process& process) {
  const std::size_t limit = vm_options().max_stack / sizeof(Value);
  if (process.reserves == 0) return limit;
  return limit + process.overdrawn_slots + process.reserves * reserve_slots;
}

[[noreturn]] void overflow(const char* cause) { fail(Fault::stack_overflow, nil(), cause); }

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
  exhaustion_depth = reserves = 0;
}

void Process::release_stacks() {
  arguments.release();
  functions.release();
  bindings.release();
  environment.release();
  cells.release();
  dynamic_state = inherited = shared = nil();
  last_error.reset();
}

std::size_t Process::usable_slots() const {
  return std::min(arguments.capacity(), allowed_slots(*this));
}

void Process::grow(std::size_t slots) {
  const std::size_t allowed = allowed_slots(*this);
  if (slots > allowed) overflow("stack overflow (--max-stack sets the limit)");
  try {
    resize(std::min(slots <= least_slots ? least_slots : slots + slots / 2, allowed));
  } catch (const std::bad_alloc&) {
    overflow("stack overflow (the system has no more memory)");
  }
}

void Process::resize(std::size_t slots) {
  // The limit is an address, and the next safepoint works it out again.
  if (this == current_process) request_safepoint();
  functions.resize(slots + 1);
  arguments.resize(slots);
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
  exhaustion_depth = 0;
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
