// The tree of processes: starting, ending and freeing them, and mail. The caller holds the kernel's
// lock unless it says otherwise.

#pragma once

#include <span>

#include "vm/process/control_block.h"

namespace fuda {

// Makes the kernel, and the main process. It needs no lock.
void start_processes();

struct Birth {
  Symbol name;
  Value function;
  Value arguments;
  bool outlives_parent = false;
};

// Starts children of the running process, which share the bindings that it has now. None runs
// before all exist. It takes the lock itself.
void start_children(std::span<const Birth> births);

// The process with this name or number, or null.
ControlBlock* find_process(Value designator);

// Ends the process and its descendants. Those that outlive their parents go to the main process.
void end_process(ControlBlock& process);
// Ends its futures and its children of `fork` (everyone's, for the main process), apart from the
// running one.
void end_tasks(const ControlBlock& owner);
// The same, and ends and frees all its descendants with theirs.
void end_descendants(ControlBlock& owner);
// Ends this one alone. If it is running, it stops at its next safepoint.
void stop_process(ControlBlock& process);
// Whether the ended process may hold futures, which it must hand on in a turn that runs no code.
bool needs_last_turn(const ControlBlock& process);
// Forgets an ended process and its descendants, so that their names and numbers mean nothing.
void free_process(ControlBlock& process);
// Gives back the stacks of an ended process that is not running.
void dispose(ControlBlock& process);

template <class Visit>
void for_each_child(const ControlBlock& parent, Visit visit) {
  ControlBlock* child = parent.eldest;
  for (std::uint32_t left = parent.children; left > 0; --left) {
    visit(*std::exchange(child, child->younger));
  }
}

// The next younger child of the same parent, or null.
inline ControlBlock* brother_of(const ControlBlock& process) {
  return process.parent == nullptr || process.younger == process.parent->eldest ? nullptr
                                                                                : process.younger;
}

// The one after `process` among `root` and its descendants, depth first and elder brothers first.
ControlBlock* next_in_tree(const ControlBlock& process, const ControlBlock& root,
                           bool skips_children = false);

}  // namespace fuda
