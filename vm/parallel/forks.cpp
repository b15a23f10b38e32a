#include "vm/parallel/forks.h"

#include "vm/compile/function.h"
#include "vm/interp/calls.h"
#include "vm/interp/unwind.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/process/bindings.h"
#include "vm/process/dispatcher.h"
#include "vm/process/kernel.h"
#include "vm/process/mending.h"
#include "vm/saved_frames.h"

namespace fuda {
namespace {

std::size_t offset_in(const Process& process, const Frame& frame) {
  return static_cast<std::size_t>(frame.slots() - process.arguments.start);
}

bool has_fork(const Frame& frame) {
  for (const Scope& scope : frame.scopes()) {
    if (scope.kind == Scope::Kind::fork) return true;
  }
  return false;
}

// No frame below it has anything pending.
Frame first_unsearched_frame(ControlBlock& process) {
  const Task& task = task_of(process);
  const auto follows_mark = [&process](std::size_t depth) {
    return depth == 1 || process.functions.start[depth - 1].is_searched();
  };
  const std::size_t known = task.searched_depth;
  if (known > 1 && known <= process.depth() && follows_mark(known)) {
    return {process, known, task.searched_offset};
  }
  Frame frame(process);
  while (!follows_mark(frame.depth())) frame = frame.caller();
  return frame;
}

const Code& code_of_branch(const Frame& frame, const Node& branch) {
  Variant variant = frame.code().variant;
  variant.is_closed = true;
  variant.root = &branch;
  return frame.code().unit->code(variant);
}

// The kernel's lock is held.
void adopt(ControlBlock& process, Group& group) {
  Task& task = *process.task;
  group.home = &process;
  group.outer = task.group != nullptr ? BranchOf{task.group, task.group->current} : task.branch;
  task.group = &group;
  group.review();
}

}  // namespace

void note_forks() {
  if (forks_exist) return;
  // Ctrl-C abandons a compilation, which must not happen half-way through a split.
  for (const Symbol entry : {symbols::work.get(), symbols::run_branch.get()}) {
    static_cast<Function&>(resolve_function(entry->original)).code();
  }
  const KernelLock lock;
  forks_exist = true;
  kernel->start_counting();
}

ForkPoint::ForkPoint(ControlBlock& process, const Frame& frame, const Scope& scope)
    : process_(&process),
      depth_(frame.depth()),
      offset_(offset_in(process, frame)),
      part_(scope.node),
      mark_(scope.slot) {}

bool ForkPoint::is_sequential() const {
  return holds_locks(*process_) && offset_ + mark_ >= process_->lock_floor;
}

bool ForkPoint::is_pending() const {
  if (is_future()) return fork().rule != Rule::in_place;
  if (is_sequential()) return false;
  if (const Group* const its = group()) {
    return !its->is_closed && (its->home == nullptr || its->has_stealable());
  }
  return fork().rule == Rule::choice ? part_->number == 0
                                     : part_->number + 1 < fork().operands.size();
}

bool ForkPoint::is_unsplit_race() const {
  return (fork().rule == Rule::any || fork().rule == Rule::every) && group() == nullptr &&
         is_pending();
}

std::optional<ForkPoint> oldest_pending_fork(ControlBlock& process) {
  std::optional<ForkPoint> oldest;
  Frame frame = first_unsearched_frame(process);
  for (;; frame = frame.callee()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind != Scope::Kind::fork) continue;
      if (const ForkPoint point(process, frame, scope); point.is_pending()) oldest = point;
    }
    if (oldest || frame.return_point() == nullptr) break;
    frame.return_point()->set_searched();
  }
  process.task->searched_depth = frame.depth();
  process.task->searched_offset = offset_in(process, frame);
  return oldest;
}

Value bindings_around(ControlBlock& process, const ForkPoint& point, std::optional<Value> inner) {
  const Value bindings = inner ? *inner : share_bindings(process, point.depth());
  return bindings_outside(process, bindings, point.frame(), point.part());
}

Group& split(ControlBlock& process, const ForkPoint& point, std::optional<Value> bindings) {
  if (Group* const group = point.group()) return *group;
  if (!bindings) bindings = bindings_around(process, point);
  split_frame(process, point.frame());
  const bool is_pailisp = point.frame().code().unit->function->dialect() == Dialect::pailisp;
  const bool is_running = point.part().kind == NodeKind::branch;
  auto* const group = make_pinned<Group>(point.fork(), is_pailisp ? constants::false_value : nil(),
                                         is_running ? point.part().number : Group::none,
                                         &point.mark() + 1, point.mark(), *bindings);
  point.mark() = group->to_value();
  return *group;
}

void schedule_branches(ControlBlock& process, const ForkPoint& point, Share share) {
  Group& group = split(process, point);
  const Task& task = task_of(process);
  KernelLock lock;
  if (group.home == nullptr) adopt(process, group);
  do {
    const std::uint32_t index = group.peek_last();
    if (index == Group::none || process.has_ended) return;
    lock.unlock();
    const Value frames = branch_frames(point.frame(), *point.fork().operands[index]);
    ControlBlock& thief =
        make_task({group.bindings, group.state, task.owner}, symbols::run_branch, {&frames, 1});
    thief.task->process = task.process;
    lock.lock();
    if (group.peek_last() != index || process.has_ended) continue;
    group.give_last(thief);
    launch(thief);
  } while (share == Share::all);
}

Value go_to_join(ControlBlock& process, const ForkPoint& point) {
  return land(process, point.fork(), nil());
}

Value next_branch(ControlBlock& self, Group& group, Value value) {
  if (group.lifted_frames != nil()) return std::exchange(group.lifted_frames, nil());
  KernelLock lock;
  if (group.current != Group::none) group.finish(group.current, Group::Status::done, value);
  const std::uint32_t index = group.take_first();
  lock.unlock();
  return index == Group::none ? nil()
                              : branch_frames(Frame(self).caller(), *group.node.operands[index]);
}

bool close_group(ControlBlock& self, Group& group) {
  const KernelLock lock;
  if (!group.is_over()) return false;
  group.is_closed = true;
  if (group.home != nullptr) {
    Group* const outer = group.outer.group;
    self.task->group = outer != nullptr && outer->home == &self ? outer : nullptr;
  }
  // The kill may have come from further out.
  if (group.is_cancelled) {
    self.is_alerted = true;
    request_safepoint();
    hurry_turn();
  }
  return true;
}

Value branch_frames(const Frame& frame, const Node& branch) {
  return list({SavedFrame::make(code_of_branch(frame, branch).begin(), frame.slots())});
}

Value lift_frames(ControlBlock& process, const ForkPoint& point) {
  const Frame frame = point.frame();
  const Code& code = code_of_branch(frame, point.part());
  const Instruction* const at = code.at(code.twin_of(frame.site()).offset);
  const Value frames =
      cons(SavedFrame::make(at, frame.slots()), save_frames(process, point.depth()));
  drop_frames(process, point.depth(), &point.part());
  return frames;
}

Value lift_branch(ControlBlock& process, const ForkPoint& point) {
  Group& group = split(process, point);
  gc::store(group.lifted_frames, lift_frames(process, point));
  return go_to_join(process, point);
}

bool holds_locks(const ControlBlock& process) {
  return process.region_depth > 0 || (process.task != nullptr && process.task->locks != nil());
}

void note_lock(ControlBlock& process) {
  if (holds_locks(process)) return;
  // The library's frames that take the lock are gone by the time that it is used. They are few, but
  // may stand on a deep recursion of the library's.
  constexpr std::size_t most_frames = 16;
  Frame frame(process);
  const std::size_t lowest = std::max(frame.depth(), most_frames + 1) - most_frames;
  while (frame.depth() > lowest && frame.code().unit->function->is_library() && !has_fork(frame)) {
    frame = frame.caller();
  }
  process.lock_floor = offset_in(process, frame) + frame.site().base;
}

}  // namespace fuda
