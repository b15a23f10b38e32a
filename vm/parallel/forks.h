// The parallel constructs that are running in line on a process's stacks: finding them, splitting
// them, and giving their branches to other processes.

#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "vm/parallel/group.h"
#include "vm/process/frame.h"

namespace fuda {

// Set for good when code for a parallel construct is first made. From then on quanta are counted.
inline constinit std::atomic<bool> forks_exist = false;
void note_forks();

// A construct in a frame. It stays good when the stacks move, or the frame to other code.
class ForkPoint {
 public:
  ForkPoint(ControlBlock& process, const Frame& frame, const Scope& scope);

  Frame frame() const { return {*process_, depth_, offset_}; }
  std::size_t depth() const { return depth_; }
  // The branch that runs in line, or else the construct itself.
  const Node& part() const { return *part_; }
  const Node& fork() const { return part_->kind == NodeKind::branch ? *part_->target : *part_; }
  Value& mark() const { return process_->arguments.start[offset_ + mark_]; }
  Group* group() const { return Group::in(mark()); }
  Value state() const { return group() != nullptr ? group()->state : mark(); }

  bool is_future() const { return fuda::is_future(fork().rule); }
  // Inside a critical region or an exlambda, a construct stays with its process.
  bool is_sequential() const;
  // Whether a branch or a continuation could be stolen, or a Group awaits its adoption.
  bool is_pending() const;
  // Whether the running branch may lose to one that has not begun, with no Group to know it.
  bool is_unsplit_race() const;

 private:
  ControlBlock* process_;
  std::size_t depth_;
  std::size_t offset_;
  const Node* part_;
  Slot mark_;
};

// Calls `visit` for each construct, innermost first, until it returns true; and says whether it
// did. It may pass over those that are not pending, except for futures.
template <class Visit>
bool find_fork(ControlBlock& process, Visit visit) {
  if (!forks_exist.load(std::memory_order_relaxed)) return false;
  const bool is_thorough = process.task != nullptr && process.task->may_run_future_in_place;
  for (Frame frame(process); frame; frame = frame.caller()) {
    const ReturnPoint* const point = frame.return_point();
    if (!is_thorough && point != nullptr && point->is_searched()) break;
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind == Scope::Kind::fork && visit(ForkPoint(process, frame, scope))) return true;
    }
  }
  return false;
}

// The cost depends only on the frames that have run since the last call.
std::optional<ForkPoint> oldest_pending_fork(ControlBlock& process);

// The bindings around the construct. `inner` is what this has given for one further in, if it has.
Value bindings_around(ControlBlock& process, const ForkPoint& point,
                      std::optional<Value> inner = std::nullopt);

// The construct's Group, which is made if need be. The frame is then in split code.
Group& split(ControlBlock& process, const ForkPoint& point,
             std::optional<Value> bindings = std::nullopt);

// Gives the construct's last pending branch, or all of them, a process. No future may be running in
// line below it, and nothing below it be pending.
enum class Share { last, all };
void schedule_branches(ControlBlock& process, const ForkPoint& point, Share share);

// Sends the running frame to where the library takes over its construct.
Value go_to_join(ControlBlock& process, const ForkPoint& point);

// For the library's `%join`. The home's branch, if it has one, has given the value. Returns the
// frames of its next, or nil.
Value next_branch(ControlBlock& self, Group& group, Value value);
// Returns false if the home must wait for its thieves first.
bool close_group(ControlBlock& self, Group& group);

// The frame of a branch that has not begun, as a list for `restore_frames`. `frame` is the
// construct's, and its variables have been shared.
Value branch_frames(const Frame& frame, const Node& branch);

// Takes the frames of the branch that runs in line off the stacks, and gives them as such a list.
Value lift_frames(ControlBlock& process, const ForkPoint& point);
// Goes to the construct's join, which puts them back above its own.
Value lift_branch(ControlBlock& process, const ForkPoint& point);

// Call it when the process is about to hold a region or an exlambda.
void note_lock(ControlBlock& process);
bool holds_locks(const ControlBlock& process);

}  // namespace fuda
