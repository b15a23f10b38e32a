// The generator: tests, blocks and exits.

#include "vm/compile/generator.h"
#include "vm/names.h"

namespace fuda {

// Jumps to the label if the node's truth is `when`, and otherwise goes on.
void Generator::branch(const Node& node, Label label, bool when) {
  const State before = state_;
  if (node.kind == NodeKind::constant) {
    if ((node.value != false_) == when) jump(label);
  } else if (node.kind == NodeKind::negation) {
    branch(*node.operands[0], label, !when);
  } else if (node.kind == NodeKind::conjunction) {
    branch_on_conjunction(node, label, when);
  } else if (node.kind == NodeKind::choice) {
    branch_on_choice(node, label, when);
  } else if (node.kind == NodeKind::sequence) {
    effects(node.operands.first(node.operands.size() - 1));
    branch(*node.operands.back(), label, when);
  } else if (node.kind == NodeKind::lets && is_pailisp_) {
    bind_variables(node);  // There is nothing to undo on the way out.
    branch(*node.operands.back(), label, when);
  } else if (node.kind == NodeKind::primitive && is_test(node.op)) {
    primitive_test(node, label, when);
  } else if (const Node* const inner = expansion(node)) {
    branch(*inner, label, when);
  } else {
    test_value(node, label, when);
  }
  state_ = before;
}

// Returns the slot that has the value. The jump has a site, since the value may be a future; a
// local variable is read again from there, as in `gather`.
Slot Generator::test_value(const Node& node, Label label, bool when) {
  // After an assignment to a local variable, the variable itself is tested.
  const bool is_assignment = node.kind == NodeKind::assignment;
  const Node& place = is_assignment ? *node.operands[node.operands.size() - 2] : node;
  const State before = state_;
  const bool is_local = place.kind == NodeKind::local;
  if (is_local && is_assignment) emit(node, nowhere());
  const Slot slot = is_local ? slot_of(place).value_or(state_.top) : push(node);
  const std::uint32_t retry = out_.offset();
  if (is_local && !slot_of(place)) {
    out_.emit(Op::LoadCell, {slot, place.target->slot});
    site(place, state_, fallback_role);
  }
  out_.emit(when ? opposite(jump_if_false_) : jump_if_false_, {slot, label});
  out_.add_site({nullptr, &node, test_role, state_.scope, state_.top, 0, retry, false});
  state_ = before;
  return slot;
}

void Generator::branch_on_conjunction(const Node& node, Label label, bool when) {
  const Label failed = when ? out_.make_label() : label;
  for (const Node* test : node.operands.first(node.operands.size() - 1)) {
    branch(*test, failed, false);
  }
  branch(*node.operands.back(), label, when);
  if (when) out_.bind(failed);
}

void Generator::branch_on_choice(const Node& node, Label label, bool when) {
  const Label done = out_.make_label();
  for (std::size_t i = 0; i < node.operands.size(); i += 2) {
    const Node& test = *node.operands[i];
    const Node* const consequent = node.operands[i + 1];
    const bool is_last = i + 2 == node.operands.size();
    if (consequent == nullptr && is_last) {
      branch(test, label, when);
    } else if (consequent == nullptr) {
      branch(test, when ? label : done, true);
    } else {
      const Label next = !is_last ? out_.make_label() : when ? done : label;
      branch(test, next, false);
      branch(*consequent, label, when);
      if (is_last) break;
      jump(done);
      out_.bind(next);
    }
  }
  if (node.operands.empty() && !when) jump(label);
  out_.bind(done);
}

// The value of a test: t or nil.
void Generator::truth(const Node& node, Destination destination) {
  const Label failed = out_.make_label();
  const Label done = out_.make_label();
  branch(node, failed, false);
  constant(true_, destination);
  if (!destination.is_nowhere()) jump(done);
  out_.bind(failed);
  constant(false_, destination);
  if (!destination.returns()) out_.bind(done);
}

void Generator::choice(const Node& node, Destination destination) {
  const Label done = out_.make_label();
  bool is_complete = false;
  for (std::size_t i = 0; i < node.operands.size() && !is_complete; i += 2) {
    const Node& test = *node.operands[i];
    const Node* const consequent = node.operands[i + 1];
    const bool is_last = i + 2 == node.operands.size();
    is_complete = (test.kind == NodeKind::constant && test.value != false_) ||
                  (is_last && consequent == nullptr);
    if (is_complete) {
      emit(consequent != nullptr ? *consequent : test, destination);
    } else if (consequent == nullptr) {
      bare_test(test, destination, done);
    } else if (!try_side_exit(test, *consequent, destination)) {
      const Label next = out_.make_label();
      branch(test, next, false);
      emit(*consequent, destination);
      if (!is_last || !destination.is_nowhere()) jump(done);
      out_.bind(next);
    }
  }
  if (!is_complete) constant(false_, destination);
  if (!destination.returns()) out_.bind(done);
}

// A clause whose value is that of its test.
void Generator::bare_test(const Node& test, Destination destination, Label done) {
  if (destination.is_nowhere()) return branch(test, done, true);
  const Label next = out_.make_label();
  if (test.kind == NodeKind::negation || (test.kind == NodeKind::primitive && is_test(test.op))) {
    branch(test, next, false);
    constant(true_, destination);
  } else {
    if (!destination.returns() && destination.slot == state_.top && test.kind != NodeKind::local &&
        test.kind != NodeKind::assignment) {
      test_value(test, done, true);
      return;
    }
    deliver(test_value(test, next, false), destination);
  }
  jump(done);
  out_.bind(next);
}

// A consequent that ends a loop or a recursion is usually not taken. Moving it out of line lets the
// usual path run straight on, where its instructions can be fused.
bool Generator::try_side_exit(const Node& test, const Node& consequent, Destination destination) {
  const Node& inner = resolved(consequent);
  const bool is_leaf = inner.kind == NodeKind::constant || inner.kind == NodeKind::local;
  if (inner.kind != NodeKind::go && inner.kind != NodeKind::leave &&
      !(is_leaf && destination.returns())) {
    return false;
  }
  if (inner.kind == NodeKind::go) {
    const Exit& exit = exits_[inner.target->exit];
    if (exit.scope == state_.scope && !out_.is_bound(exit.label)) {
      branch(test, Label(exit.label), true);
      return true;
    }
  }
  const Label label = out_.make_label();
  branch(test, label, true);
  postponed_.push_back({label, &inner, destination, state_});
  return true;
}

void Generator::conjunction(const Node& node, Destination destination) {
  const Label failed = out_.make_label();
  const auto tests = node.operands.first(node.operands.size() - 1);
  const Node& last = *node.operands.back();
  bool is_emitted = false;
  for (const Node* test : tests) {
    is_emitted = test == tests.back() && try_side_exit(*test, last, destination);
    if (!is_emitted) branch(*test, failed, false);
  }
  const Label done = out_.make_label();
  if (!is_emitted) {
    emit(last, destination);
    if (!destination.is_nowhere()) jump(done);
  }
  out_.bind(failed);
  constant(false_, destination);
  if (!destination.returns()) out_.bind(done);
}

void Generator::block(const Node& node, Destination destination) {
  const State outside = state_;
  const Label end = out_.make_label();
  destination = inside(destination);
  node.exit = static_cast<std::uint32_t>(exits_.size());
  exits_.push_back({end, outside.scope, destination});
  open_scope(Scope::Kind::block, &node, 0, 0);
  if (node.kind == NodeKind::prog) {
    statements(node);
    constant(false_, destination);
  } else {
    const Label head = out_.make_label();
    poll(node, head);
    effects(node.operands);
    out_.emit(Op::Loop, {head});
  }
  state_ = outside;
  out_.bind(end);
  land(node, destination);
}

void Generator::statements(const Node& prog) {
  for (const Node* label : prog.operands) {
    if (label->kind != NodeKind::label) continue;
    label->exit = static_cast<std::uint32_t>(exits_.size());
    exits_.push_back({out_.make_label(), state_.scope, nowhere()});
  }
  for (const Node* statement : prog.operands) {
    if (statement->kind != NodeKind::label) {
      emit(*statement, nowhere());
      continue;
    }
    land(*statement, nowhere());
    if (statement->is_loop_head) {
      poll(*statement, exits_[statement->exit].label);
    } else {
      out_.bind(exits_[statement->exit].label);
    }
  }
}

void Generator::go(const Node& node) {
  const Exit exit = exits_[node.target->exit];
  if (crosses(Scope::Kind::protector, exit.scope)) {
    constant(nil(), into(state_.top + 1));
    return unwind(node);
  }
  leave_scopes(exit.scope);
  out_.emit(node.target->is_loop_head ? Op::Loop : Op::Jump, {exit.label});
}

void Generator::leave(const Node& node) {
  const Exit exit = exits_[node.target->exit];
  if (crosses(Scope::Kind::protector, exit.scope)) {
    ++state_.top;
    emit(*node.operands[0], into(state_.top));
    --state_.top;
    return unwind(node);
  }
  emit(*node.operands[0], exit.destination);
  leave_scopes(exit.scope);
  jump(exit.label);
}

// Lets the unwinder take a `go` or `leave` through the clean-ups. The value is in the slot top + 1.
void Generator::unwind(const Node& exit) {
  constant(Fixnum(0), into(state_.top + 2));
  constant(Fixnum::from_pointer(exit.target), into(state_.top + 3));
  runtime_call(exit, symbols::unwind, 3);
  // It does not come back, but the code must not seem to run on.
  out_.emit(Op::Return, {state_.top});
}

void Generator::catcher(const Node& node, Destination destination) {
  const State outside = state_;
  const Slot tag = state_.top;
  emit(*node.operands[0], into(tag));
  out_.emit(Op::PushCatch, {tag});
  ++state_.top;
  open_scope(Scope::Kind::temporaries, nullptr, tag, 1);
  site(node, {state_.scope, state_.top});
  state_.scope = outside.scope;
  open_scope(Scope::Kind::catcher, &node, tag, 1);
  emit(*node.operands[1], inside(destination));
  leave_scopes(outside.scope);
  state_ = outside;
  land(node, destination);
}

// The clean-up runs with three slots: the value, and where the unwinder was going, if anywhere.
void Generator::protector(const Node& node, Destination destination) {
  const State outside = state_;
  const Slot value = state_.top;
  open_scope(Scope::Kind::protector, &node, value, 0);
  emit(*node.operands[0], into(value));
  state_ = outside;
  constant(nil(), into(value + 1));
  constant(nil(), into(value + 2));
  out_.add_landing(&node, outside.scope, value);
  out_.use_slot(value + 2);
  open_scope(Scope::Kind::cleanup, nullptr, value, 3);
  state_.top += 3;
  emit(*node.operands[1], nowhere());
  const Label done = out_.make_label();
  out_.emit(Op::JumpIfNil, {value + 1, done});
  for (Slot i = 0; i < 3; ++i) deliver(value + i, into(state_.top + 1 + i));
  runtime_call(node, symbols::unwind, 3);
  out_.bind(done);
  state_ = outside;
  deliver(value, destination);
}

void Generator::jump(Label label) {
  if (out_.is_reachable()) out_.emit(Op::Jump, {label});
}

void Generator::poll(const Node& node, Label label, std::uint32_t role) {
  out_.bind(label);
  out_.emit(Op::Poll);
  site(node, state_, role);
}

// Lets the unwinder arrive here with the node's value.
void Generator::land(const Node& node, Destination destination) {
  const Slot slot = result_slot(destination);
  out_.add_landing(&node, state_.scope, slot);
  deliver(slot, destination);
}

// Undoes the bindings and catches between here and an outer scope.
void Generator::leave_scopes(ScopeId outer) {
  if (!out_.is_reachable()) return;
  std::uint32_t cells = 0;
  for (ScopeId id = state_.scope; id != outer; id = out_.scope(id).outer) {
    if (out_.scope(id).kind == Scope::Kind::cell) ++cells;
    if (out_.scope(id).kind == Scope::Kind::catcher) out_.emit(Op::PopCatch);
  }
  if (cells > 0) out_.emit(Op::Unbind, {cells});
}

bool Generator::crosses(Scope::Kind kind, ScopeId outer) const {
  for (ScopeId id = state_.scope; id != outer; id = out_.scope(id).outer) {
    if (out_.scope(id).kind == kind) return true;
  }
  return false;
}

}  // namespace fuda
