// The generator: the parallel constructs.
//
// A construct's first slot is its mark. It holds the dynamic state, or a Group once the construct
// has been split. The values of the branches follow. Only split code looks at the mark, so a
// construct that nobody steals from costs one instruction.

#include "vm/compile/function.h"
#include "vm/compile/generator.h"
#include "vm/names.h"
#include "vm/parallel/forks.h"
#include "vm/parallel/strategy.h"

namespace fuda {
namespace {

Slot value_slot(const Node& branch, Slot mark) {
  return mark + 1 + (branch.target->rule == Rule::all ? branch.number : 0);
}

}  // namespace

// Returns the slot of the value, or of the first of them.
Slot Generator::fork(const Node& node) {
  const State outside = state_;
  const Plan plan = node.rule == Rule::in_place ? Plan::in_line : strategy().plan(node.rule);
  if (plan != Plan::sequential) {
    note_forks();
    note_surroundings(node);
  }
  if (plan == Plan::apart) {
    runtime_call(node, symbols::begin_future, 0);
    return outside.top;
  }
  const Fork fork{node, outside, plan != Plan::sequential, out_.make_label(), out_.make_label()};
  if (fork.is_mapped) out_.emit(Op::Fork, {outside.top});
  if (plan == Plan::announced) {
    enter_fork(fork, node);
    runtime_call(node, symbols::begin_fork, 0, fallback_role);
  }
  branches(fork);
  out_.bind(fork.done);
  if (fork.is_mapped && is_future(node.rule)) {
    asides_.emplace_back([this, fork] { stolen_continuation(fork); });
  } else if (fork.is_mapped && variant_.is_split) {
    asides_.emplace_back([this, fork] { join(fork); });
  }
  state_ = outside;
  return outside.top + 1;
}

void Generator::branches(const Fork& fork) {
  const std::span<Node*> operands = fork.node.operands;
  const Slot value = fork.outside.top + 1;
  if (fork.node.rule == Rule::choice) {
    const Label otherwise = out_.make_label();
    branch_in_line(fork, *operands[0]);
    out_.emit(jump_if_false_, {value, otherwise});
    branch_in_line(fork, *operands[1]);
    jump(fork.done);
    out_.bind(otherwise);
    return branch_in_line(fork, *operands[2]);
  }
  for (const Node* branch : operands) {
    branch_in_line(fork, *branch);
    if (fork.node.rule == Rule::all || branch == operands.back()) continue;
    out_.emit(fork.node.rule == Rule::every ? jump_if_false_ : opposite(jump_if_false_),
              {value, fork.done});
  }
}

// `part` is the branch that runs, or the construct itself if none does.
void Generator::enter_fork(const Fork& fork, const Node& part) {
  const Slot mark = fork.outside.top;
  state_ = {fork.outside.scope, part.kind == NodeKind::branch ? value_slot(part, mark) : mark + 1};
  if (state_.top > mark + 1) {
    open_scope(Scope::Kind::temporaries, nullptr, mark + 1, state_.top - mark - 1);
  }
  if (fork.is_mapped) open_scope(Scope::Kind::fork, &part, mark, 1);
}

void Generator::branch_in_line(const Fork& fork, const Node& branch) {
  enter_fork(fork, branch);
  const Slot value = state_.top;
  branch_value(branch);
  if (!fork.is_mapped || !variant_.is_split || is_future(fork.node.rule)) return;
  const Label split = out_.make_label();
  out_.emit(Op::JumpIfKind, {fork.outside.top, Fixnum(static_cast<int>(Kind::internal)), split});
  asides_.emplace_back([this, fork, split, value] {
    out_.bind(split);
    deliver(value, into(fork.outside.top + 3));
    jump(fork.join);
  });
}

// A value that decides the construct is touched inside its branch, which may be killed meanwhile.
void Generator::branch_value(const Node& branch) {
  const State before = state_;
  const Slot value = push(*branch.operands[0]);
  if (is_tested(branch)) {
    const Label next = out_.make_label();
    out_.emit(jump_if_false_, {value, next});
    site(branch, state_);
    out_.bind(next);
  }
  state_ = before;
}

// The library takes over a construct that has been split, and gives its value or a vector of them.
void Generator::join(const Fork& fork) {
  const Slot mark = fork.outside.top;
  out_.bind(fork.join);
  out_.add_landing(&fork.node, fork.outside.scope, mark + 3);
  deliver(mark, into(mark + 2));
  enter_fork(fork, fork.node);
  out_.emit(Op::Call, {mark + 1, 2U});
  site(fork.node, state_);
  if (fork.node.rule == Rule::all) {
    for (auto i = static_cast<Slot>(fork.node.operands.size()); i-- > 0;) {
      out_.emit(Op::FieldRef, {mark + 1 + i, mark + 1, Fixnum(i)});
    }
  }
  jump(fork.done);
}

// Where the frame goes on, with a future for the value, when the body has moved to another process.
void Generator::stolen_continuation(const Fork& fork) {
  const Slot value = fork.outside.top + 1;
  out_.add_landing(&fork.node, fork.outside.scope, value);
  state_ = {fork.outside.scope, value + 1};
  open_scope(Scope::Kind::temporaries, nullptr, value, 1);
  poll(fork.node, fork.join);
  jump(fork.done);
}

void Generator::note_surroundings(const Node& fork) {
  const auto [entry, is_new] = unit_.surroundings.try_emplace({&fork, variant_.layout});
  if (!is_new) return;
  entry->second.mark = state_.top;
  for (ScopeId id = state_.scope; id != no_scope; id = out_.scope(id).outer) {
    const Scope& scope = out_.scope(id);
    if (scope.node != nullptr && scope.node->kind == NodeKind::variable) {
      entry->second.variables.emplace_back(scope.node, scope.slot);
    }
  }
}

// The code of one branch alone. It finds the variables around it in their usual slots, but they
// are not its to bind or unbind.
void Generator::generate_root(const Node& branch) {
  const Surroundings& around = unit_.surroundings.at({branch.target, variant_.layout});
  if (unit_.closure != nullptr) open_scope(Scope::Kind::temporaries, nullptr, 0, 1);
  for (const auto& [variable, slot] : around.variables) {
    variable->slot = slot;
    open_scope(Scope::Kind::temporaries, variable, slot, 1);
  }
  state_.top = value_slot(branch, around.mark);
  out_.add_entry();
  poll(branch, out_.make_label(), fallback_role);
  branch_value(branch);
  out_.emit(Op::Return, {state_.top});
}

}  // namespace fuda
