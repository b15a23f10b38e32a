#include "vm/process/process.h"

#include "vm/error.h"
#include "vm/process/frame.h"
#include "vm/vm.h"

namespace fuda {
namespace {

constexpr std::size_t least_slots = 32;
// What the handler of a stack overflow may use beyond the limit.
constexpr std::size_t reserve_slots = std::size_t{1} << 15;
constexpr std::size_t least_trimmed_slots = std::size_t{1} << 18;

std::size_t allowed_slots(const Process& process) {
  return vm_options().max_stack / sizeof(Value) + process.reserves * reserve_slots;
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
  close_reserves();
}

std::size_t Process::usable_slots() const {
  return std::min(arguments.capacity(), allowed_slots(*this));
}

void Process::grow(std::size_t slots) {
  const std::size_t allowed = allowed_slots(*this);
  if (slots > allowed) overflow("stack overflow (--max-stack sets the limit)");
  try {
    resize(std::clamp(2 * slots, std::min(least_slots, allowed), allowed));
  } catch (const std::bad_alloc&) {
    overflow("stack overflow (the system has no more memory)");
  }
}

void Process::resize(std::size_t slots) {
  // The limit is an address, and the next safepoint works it out again.
  request_safepoint();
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

Value& Process::cell_of(Symbol observed) {
  const auto index = static_cast<std::size_t>(observed->binding);
  while (cells.size() <= index) cells.push(Fixnum(0));
  return cells.start[index];
}

void Process::trace(gc::Visitor& visitor) {
  for (Value* cell = cells.start; cell != cells.top; ++cell) visitor.visit(*cell);
  visitor.visit(dynamic_state);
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
