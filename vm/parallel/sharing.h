// What the dispatcher does for the parallel constructs, each time a process has stopped.

#pragma once

#include <cstdint>

#include "vm/process/control_block.h"

namespace fuda {

// Schedules as much of what is pending on its stacks as the reason for its stop calls for. Returns
// whether its turn goes on. The kernel's lock is not held.
bool share_work(ControlBlock& process);

// What to add to its quantum, so that the time for that stays a small part of the turn.
std::int64_t extra_quantum(const ControlBlock& process);

}  // namespace fuda
