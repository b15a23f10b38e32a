#pragma once

#include <span>

#include "vm/process/process.h"

namespace fuda {

// Calls a function in a process that has no frames, and runs it to its end.
Value run_process(Process& process, Symbol library_function, std::span<const Value> arguments);

}  // namespace fuda
