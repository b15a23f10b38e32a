// What the parallel constructs add to a process. Branches, futures and the children of `fork` run
// as ControlBlocks too, but have no number and no place in the tree of processes.

#pragma once

#include <cstdint>
#include <span>

#include "vm/future.h"
#include "vm/process/control_block.h"

namespace fuda {

class Group;

struct BranchOf {
  Group* group = nullptr;
  std::uint32_t index = 0;
};

// What the frames of a process are working towards. A continuation keeps it. Nil stands for one
// whose fields are all nil.
class Work : public Vector {
 public:
  static Work make(Value goal, Value floor, Value continuations) {
    const Value fields[] = {goal, floor, continuations};
    return Vector::of(fields).as<Work>();
  }
  // The future that their value determines.
  Value goal() const { return get(0); }
  // The dynamic state in which they began. Its winds and handlers are not theirs.
  Value floor() const { return get(1); }
  // The paper's continuation stack, as a list.
  Value continuations() const { return get(2); }

 private:
  Value get(std::size_t index) const { return *this == nil() ? nil() : at(index); }
};

// The fields are the process's own, unless they say that the kernel's lock guards them.
struct Task {
  explicit Task(ControlBlock& self) : owner(&self), process(&self) {}
  bool is_branch() const { return branch.group != nullptr; }
  void trace(gc::Visitor& visitor);

  ControlBlock* owner;     // The process whose number and mailbox it uses.
  ControlBlock* process;   // Itself, unless it is a branch.
  BranchOf branch;         // What it evaluates, if it is one.
  Group* group = nullptr;  // Locked. The innermost construct that it is the home of.
  BranchOf stopped_in;     // Locked. The branch that has to be needed before its error goes on.

  Value future = nil();   // The one that it is the body of.
  Value work = nil();     // A Work. Its branches use it too.
  Value outcome = nil();  // How it has ended, if not with a value: an Exit, or a future's failure.
  Value errands = nil();  // Locked. The calls of its P-continuations by others, newest first.
  Value locks = nil();    // The exlambdas that it is inside.
  Value queued_for = nil();  // The one that it waits to enter.

  // Locked. Until it first runs: the thread that has given it away, if it was pending.
  const Limits* victim = nullptr;

  // The futures that it has made and nobody may have begun, as a queue of two lists.
  Value newest_futures = nil();
  Value oldest_futures = nil();
  bool gives_future_next = false;
  bool may_run_future_in_place = false;

  // The first frame that may have something pending, and where that is in the argument stack.
  std::size_t searched_depth = 0;
  std::size_t searched_offset = 0;
};

Task& task_of(ControlBlock& process);

// The numbered process that the running one works for, which may be itself.
inline ControlBlock& this_owner() {
  ControlBlock& self = this_process();
  return self.task != nullptr ? *self.task->owner : self;
}

Work work_of(ControlBlock& process);
void set_work(ControlBlock& process, Value work);

// What a new process or branch takes from the place where it was written.
struct Heritage {
  Value bindings;
  Value state;
  ControlBlock* owner;
};

// These give a process that does not run until it is launched.
ControlBlock& make_task(const Heritage& heritage, Symbol function,
                        std::span<const Value> arguments);
// `frames` are as for `restore_frames`.
ControlBlock& make_future_task(const Heritage& heritage, Future future, Value frames);

// The caller holds the kernel's lock for the rest.

// Both count it among the live processes, and the second lets it run.
void admit(ControlBlock& task);
void launch(ControlBlock& task);

// Makes it look at what has happened to it (exits.h), at its next safepoint.
void alert(ControlBlock& task);

// The process has been ended from outside, and its branches end with it.
void end_branches(ControlBlock& process);
// The process will not run again: releases what it holds, and tells those who wait for it.
void close_task(ControlBlock& process);

}  // namespace fuda
