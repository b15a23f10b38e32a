// What a process does when it is stopped at a Poll: collect, mend frames, take an interrupt.

#pragma once

#include "gc/heap.h"
#include "vm/process/process.h"

namespace fuda {

inline constexpr const char* heap_exhausted_cause = "heap exhausted (--max-heap sets the limit)";

void safepoint(Process& process);

// Collects now, which is allowed wherever the process stands at a site and C++ holds no values.
// Signals an error if the live data is over the limit.
void collect_garbage(Process& process, gc::Extent extent);

// Calls the attention handler, after which the stopped instruction runs again.
void take_interrupt(Process& process);

// Calls the program's `gc-hook`, if it has set one. Returns whether it did.
bool call_gc_hook(Process& process, Symbol library_function);

}  // namespace fuda
