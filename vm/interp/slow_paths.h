// The rare cases of instructions. Each starts from the process's saved registers, and leaves them
// ready for the next instruction to run, which may be the same one again.

#pragma once

#include "vm/process/process.h"

namespace fuda {

void run_slow_path(Process& process);

// The instruction's type check has failed on Process::culprit. That is no error for a future.
void signal_wrong_type(Process& process);

// Makes the instruction explicit if this thread has trapped since the last call.
void note_any_trap(const Instruction& instruction);

}  // namespace fuda
