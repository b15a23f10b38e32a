#include "vm/parallel/exits.h"

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/interp/calls.h"
#include "vm/interp/unwind.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/parallel/futures.h"
#include "vm/process/bindings.h"
#include "vm/process/kernel.h"
#include "vm/process/regions.h"

namespace fuda {
namespace {

KnownSymbol enter_exlambda_name("%enter-exlambda");

// After so many calls, a process that was running a clean-up looks at its alert again.
constexpr std::int64_t polls_to_put_off = 100;
// At least the frame of the library's `%attend`.
constexpr Slot slots_to_attend = 16;

// These targets of `unwind` are in no frame. The value that goes with the first is an Exit's call.
constinit const Node branch_exit = nowhere_node();
constinit const Node branch_kill = nowhere_node();

// lisp/pailisp/dynamic-state.scm has the layout.
std::size_t handlers_in(Value state) {
  constexpr std::size_t handlers_field = 4;
  std::size_t count = 0;
  if (state == nil()) return count;
  for (Value rest = state.as<Vector>().at(handlers_field); rest != nil(); ++count) {
    rest = rest.as<Cons>().cdr();
  }
  return count;
}

bool has_open_group(const ForkPoint& point) {
  return point.group() != nullptr && !point.group()->is_closed;
}

// The library calls the thunks of a wind from functions with such names.
bool is_shielded(const Frame& frame) {
  const Function& function = *frame.code().unit->function;
  return function.is_library() && function.name().is<Symbol>() &&
         function.name().as<Symbol>().name().view().starts_with("%shielded-");
}

bool runs_original(const Frame& frame, Symbol name) {
  return Procedure::of(*frame.code().unit->function) == name->original;
}

// The kernel's lock is held.
bool is_killed_in(const Group* group) {
  return group != nullptr && group->current != Group::none &&
         group->branches[group->current].is_killed;
}

// The innermost branch around what the process is doing.
BranchOf enclosing_branch(const Task& task) {
  return task.group != nullptr ? BranchOf{task.group, task.group->current} : task.branch;
}

// Why an alerted process must drop its work. That waits while a clean-up runs.
enum class Due { nothing, later, kill, errand };

Due what_is_due(ControlBlock& self) {
  const Task& task = task_of(self);
  const KernelLock lock;
  bool is_killed = task.is_branch() && task.branch.group->branches[task.branch.index].is_killed;
  for (const Group* group = task.group; group != nullptr && group->home == &self;
       group = group->outer.group) {
    is_killed = is_killed || is_killed_in(group);
  }
  if (!is_killed && task.errands == nil()) return Due::nothing;
  // The wait for an exlambda is in a wind's thunk, but has nothing to finish.
  bool waits_for_lock = false;
  for (Frame frame(self); frame; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind == Scope::Kind::cleanup) return Due::later;
      if (scope.kind != Scope::Kind::fork) continue;
      const Group* const group = Group::in(frame.slots()[scope.slot]);
      if (group != nullptr && group->lifted_frames != nil()) return Due::later;
      if (is_killed_in(group)) return Due::kill;
    }
    if (is_shielded(frame) && !std::exchange(waits_for_lock, false)) {
      return Due::later;
    }
    waits_for_lock = waits_for_lock || runs_original(frame, enter_exlambda_name);
  }
  return is_killed ? Due::kill : Due::errand;
}

// The oldest.
Value take_errand(ControlBlock& self) {
  const KernelLock lock;
  Value* last = &self.task->errands;
  while (last->as<Cons>().cdr() != nil()) last = &last->as<Cons>().fields().cdr;
  const Value call = std::exchange(*last, nil()).as<Cons>().car();
  self.has_put_off_alert = self.task->errands != nil();
  return call;
}

}  // namespace

bool is_boundary(const ForkPoint& point) {
  return has_open_group(point) || point.is_unsplit_race();
}

std::optional<Value> boundary_state(ControlBlock& self, std::size_t depth, bool is_kill) {
  if (!forks_exist.load(std::memory_order_relaxed)) return {};
  for (Frame frame(self); frame.depth() > depth; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind != Scope::Kind::fork) continue;
      const ForkPoint point(self, frame, scope);
      if (point.is_future()) return {};
      if (is_kill ? has_open_group(point) : is_boundary(point)) return point.state();
    }
  }
  const Task& task = task_of(self);
  return depth == 0 && task.is_branch() ? std::optional(task.branch.group->state) : std::nullopt;
}

Value innermost_branch_state(ControlBlock& self) {
  for (Frame frame(self); frame; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind == Scope::Kind::fork) return ForkPoint(self, frame, scope).state();
    }
  }
  return task_of(self).is_branch() ? self.task->branch.group->state : nil();
}

Value leave_branch(ControlBlock& self, Value call) { return unwind(self, 0, &branch_exit, call); }
Value cancel_branch(ControlBlock& self) { return unwind(self, 0, &branch_kill, nil()); }

void note_outcome(ControlBlock& self, Value call) {
  self.task->outcome = self.task->is_branch() ? Exit::make(call, self.dynamic_state) : call;
}

bool intercept_exit(ControlBlock& self, const Scope& scope, std::size_t depth, const Node* target,
                    Value value) {
  const bool is_ours = target == &branch_exit || target == &branch_kill;
  const ForkPoint point(self, Frame(self), scope);
  // PaiLisp has asked for the boundary already, when it still held its locks.
  const bool may_lose = target != nullptr && target != &branch_kill && target != &continuation_exit;
  if (may_lose ? !is_boundary(point) : !has_open_group(point)) return false;
  // The call is made one frame further up, in the library's `%join`.
  const Value call = is_ours
                         ? value
                         : list({symbols::unwind.get()->original, value,
                                 Fixnum(self.depth() + 1 - depth), Fixnum::from_pointer(target)});
  const Exit exit = Exit::make(call, self.dynamic_state);
  Group& group = split(self, point);
  {
    const KernelLock lock;
    target == &branch_kill ? group.cancel() : group.leave(exit);
  }
  go_to_join(self, point);
  return true;
}

bool has_news(ControlBlock& self) { return what_is_due(self) >= Due::kill; }

bool attend(ControlBlock& self) {
  if (runs_future_in_line(self)) return stop_for(Wait::isolation, nil()), true;
  // If the stack overflows, the alert must still be there for the handler's first safepoint.
  self.ensure_slots(self.pc->site().base + slots_to_attend);
  self.is_alerted = false;
  const Due due = what_is_due(self);
  self.has_put_off_alert = due == Due::later;
  if (due == Due::later) {
    limits.quantum_left =
        std::min(limits.quantum_left, polls_to_put_off + static_cast<std::int64_t>(self.depth()));
  }
  if (due < Due::kill) return false;
  if (due == Due::errand) insist(self);
  call_above(self, symbols::attend, {due == Due::kill ? nil() : take_errand(self)});
  return true;
}

void send_errand(ControlBlock& task, Value call) {
  const Cons entry = cons(call, nil());
  const KernelLock lock;
  if (task.has_ended) return;
  entry.init_cdr(task.task->errands);
  gc::store(task.task->errands, entry);
  alert(task);
}

void insist(ControlBlock& self) {
  if (!forks_exist.load(std::memory_order_relaxed)) return;
  std::vector<ForkPoint> points;
  for (Frame frame(self); frame; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind != Scope::Kind::fork) continue;
      if (const ForkPoint point(self, frame, scope); is_boundary(point)) points.push_back(point);
    }
  }
  std::optional<Value> bindings;
  for (const ForkPoint& point : points) {
    Group& group = split(self, point, bindings = bindings_around(self, point, bindings));
    const KernelLock lock;
    if (group.current == Group::none) continue;
    group.branches[group.current].is_needed = group.branches[group.current].insists = true;
  }
}

Raise::Raise(ControlBlock& self, Value variable)
    : self_(self), variable_(variable), handlers_(handlers_in(self.dynamic_state)) {}

// Whether the handler was there before the boundary was.
bool Raise::passes(Value state) const { return handlers_ <= handlers_in(state); }

bool Raise::passes(Value state, Value bindings) {
  if (!passes(state)) return false;
  if (variable_ == nil()) return true;
  const Symbol name = variable_.as<Symbol>();
  return shared_cell(bindings, name) == shared_cell(share_bindings(self_, self_.depth()), name);
}

std::optional<Wait> Raise::preparation() {
  std::optional<Wait> wait;
  find_fork(self_, [&](const ForkPoint& point) {
    const bool lacks_record =
        point.is_future() || point.is_unsplit_race() ||
        (point.is_pending() && point.group() != nullptr && point.group()->home == nullptr);
    if (!lacks_record) return !passes(point.state());
    // This may move the stacks, so the search ends here either way.
    if (passes(point.state()) &&
        (variable_ == nil() || passes(point.state(), bindings_around(self_, point)))) {
      wait = point.is_future() ? Wait::isolation : Wait::exposure;
    }
    return true;
  });
  return wait;
}

bool Raise::is_needed() {
  Task& task = task_of(self_);
  for (BranchOf at = enclosing_branch(task); at.group != nullptr; at = at.group->outer) {
    Group& group = *at.group;
    if (at.index == Group::none) continue;
    if (!passes(group.state, group.bindings)) break;
    const KernelLock lock;
    Group::Branch& branch = group.branches[at.index];
    if (!branch.is_killed && (group.node.rule == Rule::all || branch.is_needed)) continue;
    branch.stopped.push_back(&self_);
    task.stopped_in = at;
    group.review();
    return false;
  }
  return true;
}

void Raise::stop_waiting(ControlBlock& self) {
  const KernelLock lock;
  const auto [group, index] = std::exchange(self.task->stopped_in, {});
  std::erase(group->branches[index].stopped, &self);
}

bool Raise::fails_future() {
  ControlBlock& process = *task_of(self_).process;
  return is_open_future(process.task->future) && passes(work_of(self_).floor(), process.inherited);
}

}  // namespace fuda
