#include "vm/interp/unwind.h"

#include "vm/error.h"
#include "vm/process/frame.h"

namespace fuda {
namespace {

// Unwinds to the innermost scope for which `find` gives a target, if there is one.
template <class Find>
bool unwind_to_first(Process& process, Value value, Find find) {
  for (Frame frame(process); frame; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (const Node* const target = find(frame, scope)) {
        unwind(process, frame.depth(), target, value);
        return true;
      }
    }
  }
  return false;
}

bool is_public_block(const Scope& scope) {
  return scope.kind == Scope::Kind::block && !scope.node->is_private;
}

Value land(Process& process, const Code& code, const Landing& landing, Value value) {
  if (landing.node->kind != NodeKind::label) process.frame()[landing.slot] = value;
  process.pc = code.at(landing.offset);
  return marker::transferred;
}

}  // namespace

Value throw_to(Process& process, Value tag, Value value) {
  for (const Catch* entry = process.environment.top; entry != process.environment.start;) {
    const Value* const slot = process.arguments.start + (--entry)->tag_slot;
    if (*slot != tag) continue;
    unwind_to_first(process, value, [&](const Frame& frame, const Scope& scope) {
      const bool is_it = scope.kind == Scope::Kind::catcher && frame.depth() == entry->depth &&
                         frame.slots() + scope.slot == slot;
      return is_it ? scope.node : nullptr;
    });
    return marker::transferred;
  }
  fail(Fault::no_catch, tag, "there is no catch for the tag {}");
}

Value leave_block(Process& process, NodeKind kind, Value value) {
  const auto find = [kind](const Frame& /*frame*/, const Scope& scope) {
    return is_public_block(scope) && scope.node->kind == kind ? scope.node : nullptr;
  };
  if (unwind_to_first(process, value, find)) return marker::transferred;
  fail(Fault::no_return, value,
       kind == NodeKind::prog ? "there is no prog to return from" : "there is no loop to exit");
}

Value go_to(Process& process, Value tag) {
  const auto find = [tag](const Frame& /*frame*/, const Scope& scope) {
    return is_public_block(scope) ? scope.node->label_for(tag) : nullptr;
  };
  if (unwind_to_first(process, nil(), find)) return marker::transferred;
  fail(Fault::go, tag, "no prog has the tag {}");
}

Value unwind(Process& process, std::size_t depth, const Node* target, Value value) {
  for (;; process.pop_frame()) {
    if (target == nullptr && process.depth() == depth) {
      if (depth <= process.exhaustion_depth) process.close_reserves();
      return process.finish_call(value);
    }
    const Site& site = process.pc->site();
    const Code& code = *site.code;
    const Landing* const goal = process.depth() == depth ? &code.landing(target) : nullptr;
    for (const Scope& scope : ScopeChain(site, goal != nullptr ? goal->scope : no_scope)) {
      if (scope.kind == Scope::Kind::cell) process.unbind();
      if (scope.kind == Scope::Kind::catcher) --process.environment.top;
      if (scope.kind == Scope::Kind::protector) {
        // The clean-up ends by handing these back to `unwind`.
        process.frame()[scope.slot + 1] = Fixnum(depth);
        process.frame()[scope.slot + 2] = Fixnum::from_pointer(target);
        return land(process, code, code.landing(scope.node), value);
      }
    }
    if (goal == nullptr) continue;
    if (depth <= process.exhaustion_depth) process.close_reserves();
    return land(process, code, *goal, value);
  }
}

}  // namespace fuda
