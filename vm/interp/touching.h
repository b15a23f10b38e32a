// What an instruction does when an operand that it needs is a future.

#pragma once

#include "vm/future.h"
#include "vm/process/process.h"

namespace fuda {

// Whether the instruction has to look for futures itself, once there are any.
bool must_touch(const Instruction& instruction);

// Returns false if the instruction at which the process stands needs no future. Otherwise it is to
// run again: either the values are in its slots now, or the process has gone to wait for one.
bool touch_operands(Process& process);

// The instruction at which the process stands runs again when the needs (vm/needs.h) are met.
void await_needs(Process& process, Value needs);

}  // namespace fuda
