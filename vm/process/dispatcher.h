// The loop that each worker runs: take a process, run it until it stops, and put it where it
// belongs.

#pragma once

#include <span>

#include "vm/process/control_block.h"

namespace fuda {

// Calls a function of the library in the main process, and runs all processes until that one ends.
// ExitRequest passes through, whichever process raised it.
Value run_main_process(Symbol library_function, std::span<const Value> arguments);

// The running process has lost a race to a branch that it gave away. It may be in a loop of races,
// so its turn ends soon, and the same worker then runs the next rival.
void hurry_turn();

// At a safepoint: whether the running process must let others run now.
bool is_turn_over(ControlBlock& process);

}  // namespace fuda
