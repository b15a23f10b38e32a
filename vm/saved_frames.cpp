#include "vm/saved_frames.h"

#include <vector>

#include "vm/compile/unit.h"
#include "vm/interp/unwind.h"
#include "vm/process/bindings.h"

namespace fuda {
namespace {

// A frame on the heap is not mended when something that its code relied on changes, so that is
// done when it comes back.
const Instruction* in_current_code(const Instruction* at) {
  const Site& site = at->site();
  if (!site.code->is_retired()) return at;
  Variant variant = site.code->variant;
  variant.is_careful = true;
  const Code& careful = site.code->unit->code(variant);
  return careful.at(careful.twin_of(site).offset);
}

void adapt_slots(const Site& from, const Site& to, Value* slots) {
  std::vector<bool> has_cell(to.base);
  for (const Scope& scope : ScopeChain(to)) {
    if (scope.has_cell()) has_cell[scope.slot] = true;
  }
  for (const Scope& scope : ScopeChain(from)) {
    if (scope.kind == Scope::Kind::pending_call) slots[scope.slot] = scope.node->name();
    if (scope.kind == Scope::Kind::variable && has_cell[scope.slot]) {
      slots[scope.slot] = cons(slots[scope.slot], Fixnum(0));
    }
  }
}

// The running frame's entries on the binding and environment stacks.
void push_entries(Process& process) {
  std::vector<const Scope*> scopes;
  for (const Scope& scope : ScopeChain(process.pc->site())) {
    if (scope.kind == Scope::Kind::cell || scope.kind == Scope::Kind::catcher) {
      scopes.push_back(&scope);
    }
  }
  for (; !scopes.empty(); scopes.pop_back()) {
    const Scope& scope = *scopes.back();
    if (scope.kind == Scope::Kind::catcher) {
      process.environment.push({process.depth(), process.arguments.size() + scope.slot});
      continue;
    }
    const Cell cell = process.frame()[scope.slot].as<Cell>();
    Value& innermost = innermost_cell(process, scope.node->name());
    process.bindings.push(scope.node->name());
    if (innermost != cell) gc::store(cell.fields().cdr, std::exchange(innermost, cell));
  }
}

void pop_entries(Process& process, const Node* inside) {
  for (const Scope& scope : ScopeChain(process.pc->site())) {
    if (inside != nullptr && scope.node == inside) return;
    undo(process, scope);
  }
}

}  // namespace

SavedFrame SavedFrame::make(const Instruction* at, const Value* slots) {
  const Site& site = at->site();
  const auto saved = filled(first_slot_field + site.base, Fixnum(0)).as<SavedFrame>();
  saved.field(code_field) = site.code->to_value();
  saved.field(instruction_field) = Fixnum::from_pointer(at);
  for (const Scope& scope : ScopeChain(site)) {
    for (Slot slot = scope.slot; slot < scope.slot + scope.count; ++slot) {
      saved.field(first_slot_field + slot) = slots[slot];
    }
  }
  return saved;
}

Value save_frames(Process& process, std::size_t depth) {
  Value frames = nil();
  for (Frame frame(process); frame.depth() > depth; frame = frame.caller()) {
    frames = cons(SavedFrame::make(frame.at(), frame.slots()), frames);
  }
  return frames;
}

void restore_frame(Process& process, SavedFrame saved) {
  const Instruction* const at = in_current_code(saved.instruction());
  const Slot base = process.pc->site().base;
  process.ensure_slots(base + at->site().code->frame_slots);
  process.push_frame(base, at);
  std::copy(saved.slots().begin(), saved.slots().end(), process.frame());
  if (at != saved.instruction()) {
    adapt_slots(saved.instruction()->site(), at->site(), process.frame());
  }
  if (at->site().code->has_entries) push_entries(process);
}

Value restore_frames(Process& process, Value frames, Value value) {
  for (; frames != nil(); frames = frames.as<Cons>().cdr()) {
    restore_frame(process, frames.as<Cons>().car().as<SavedFrame>());
  }
  return process.pc->op == Op::Poll ? marker::transferred : process.finish_call(value);
}

void drop_frames(Process& process, std::size_t depth, const Node* inside) {
  for (; process.depth() > depth; process.pop_frame()) {
    if (process.pc->site().code->has_entries) pop_entries(process, nullptr);
  }
  if (inside != nullptr) pop_entries(process, inside);
}

}  // namespace fuda
