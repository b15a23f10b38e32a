// What a process does when it is stopped at a Poll: collect, mend frames, take an interrupt,
// or let another process run.

#pragma once

#include "vm/process/control_block.h"

namespace fuda {

inline constexpr const char* heap_exhausted_cause = "heap exhausted (--max-heap sets the limit)";

void safepoint(Process& process);

// Sets this thread's limits for the process, unless a safepoint is wanted.
void refresh_limits(const ControlBlock& process);

// Collects everything now, which is allowed wherever the process stands at a site and C++ holds no
// values. Signals an error if the live data is over the limit.
void collect_garbage(Process& process);

// Calls the program's `gc-hook`, if it has set one. Returns whether it did.
bool call_gc_hook(Process& process, Symbol library_function);

}  // namespace fuda
