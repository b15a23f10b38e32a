#pragma once

#include <span>

#include "vm/process/process.h"

namespace fuda {

// Empties the process's stacks, and leaves it at the entry of a function of the library.
void prepare_process(Process& process, Symbol library_function, std::span<const Value> arguments);

// Runs the process until it sets `is_stopping`. ExitRequest passes through.
void execute(Process& process);

// Of a process that has come to Halt.
inline Value result_of(const Process& process) { return process.frame()[1]; }

}  // namespace fuda
