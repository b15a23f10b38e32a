#include "vm/interp/unwind.h"

#include <optional>

#include "vm/continuation.h"
#include "vm/error.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/parallel/exits.h"
#include "vm/process/frame.h"

namespace fuda {
namespace {

KnownSymbol throw_function("throw");
KnownSymbol return_function("return");
KnownSymbol exit_function("exit");

// Unwinds to the innermost scope for which `find` gives a target, if there is one. A future has
// none outside itself, and a stolen branch leaves the rest of the search to its home, which makes
// the same call again.
template <class Find>
bool unwind_to_first(Process& process, Value value, Find find, Symbol function,
                     std::initializer_list<Value> arguments) {
  auto& self = static_cast<ControlBlock&>(process);
  for (Frame frame(process); frame; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind == Scope::Kind::fork && ForkPoint(self, frame, scope).is_future())
        return false;
      if (const Node* const target = find(frame, scope)) {
        unwind(process, frame.depth(), target, value);
        return true;
      }
    }
  }
  if (self.task == nullptr || !self.task->is_branch()) return false;
  leave_branch(self, cons(function->original, list(arguments)));
  return true;
}

bool is_public_block(const Scope& scope) {
  return scope.kind == Scope::Kind::block && !scope.node->is_private;
}

}  // namespace

Value throw_to(Process& process, Value tag, Value value) {
  const Value* slot = nullptr;
  for (const Catch* entry = process.environment.top;
       slot == nullptr && entry != process.environment.start;) {
    const Value* const its = process.arguments.start + (--entry)->tag_slot;
    if (touched(*its) == tag) slot = its;
  }
  const auto find = [slot](const Frame& frame, const Scope& scope) {
    const bool is_it = scope.kind == Scope::Kind::catcher && frame.slots() + scope.slot == slot;
    return is_it ? scope.node : nullptr;
  };
  if (unwind_to_first(process, value, find, throw_function, {tag, value})) {
    return marker::transferred;
  }
  fail(Fault::no_catch, tag, "there is no catch for the tag {}");
}

Value leave_block(Process& process, NodeKind kind, Value value) {
  const auto find = [kind](const Frame& /*frame*/, const Scope& scope) {
    return is_public_block(scope) && scope.node->kind == kind ? scope.node : nullptr;
  };
  const bool is_prog = kind == NodeKind::prog;
  if (unwind_to_first(process, value, find, is_prog ? return_function : exit_function, {value})) {
    return marker::transferred;
  }
  fail(Fault::no_return, value,
       is_prog ? "there is no prog to return from" : "there is no loop to exit");
}

Value go_to(Process& process, Value tag) {
  const auto find = [tag](const Frame& /*frame*/, const Scope& scope) {
    return is_public_block(scope) ? scope.node->label_for(tag) : nullptr;
  };
  if (unwind_to_first(process, nil(), find, symbols::go, {tag})) return marker::transferred;
  fail(Fault::go, tag, "no prog has the tag {}");
}

Value unwind(Process& process, std::size_t depth, const Node* target, Value value) {
  for (; process.depth() > depth; process.pop_frame()) {
    if (leave_scopes(process, no_scope, depth, target, value)) return marker::transferred;
  }
  const bool has_landing = target != nullptr && target != &continuation_exit && depth > 0;
  if (has_landing &&
      leave_scopes(process, process.pc->site().code->landing(target).scope, depth, target, value)) {
    return marker::transferred;
  }
  if (depth <= process.exhaustion_depth) process.close_reserves();
  if (has_landing) return land(process, *target, value);
  if (target == &continuation_exit) return arrive(process, value);
  if (target != nullptr) note_outcome(static_cast<ControlBlock&>(process), value);
  return process.finish_call(value);
}

bool leave_scopes(Process& process, ScopeId stop, std::size_t depth, const Node* target,
                  Value value) {
  for (const Scope& scope : ScopeChain(process.pc->site(), stop)) {
    undo(process, scope);
    if (scope.kind == Scope::Kind::protector) {
      // The clean-up ends by handing these back to `unwind`. Its frame may move meanwhile.
      process.frame()[scope.slot + 1] = Fixnum(process.depth() - depth);
      process.frame()[scope.slot + 2] = Fixnum::from_pointer(target);
      land(process, *scope.node, value);
      return true;
    }
    if (scope.kind == Scope::Kind::fork &&
        intercept_exit(static_cast<ControlBlock&>(process), scope, depth, target, value)) {
      return true;
    }
  }
  return false;
}

void undo(Process& process, const Scope& scope) {
  if (scope.kind == Scope::Kind::cell) process.unbind();
  if (scope.kind == Scope::Kind::catcher) --process.environment.top;
}

Value land(Process& process, const Node& target, Value value) {
  const Code& code = *process.pc->site().code;
  const Landing& landing = code.landing(&target);
  if (target.kind != NodeKind::label) process.frame()[landing.slot] = value;
  process.pc = code.at(landing.offset);
  return marker::transferred;
}

}  // namespace fuda
