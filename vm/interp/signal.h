// From a LispError to the call of the program's handler.

#pragma once

#include "vm/error.h"
#include "vm/process/process.h"

namespace fuda {

// Starts the handler above the failing frame, which keeps its variables for the handler to see.
void signal_error(Process& process, const LispError& error);

}  // namespace fuda
