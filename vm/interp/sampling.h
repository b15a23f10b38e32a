// What the VM does for a profiler. Frames can be read only at a safepoint, so the profiler asks for
// one at each tick of its clock.
//
// A tick must then be charged to the function in which it fell, so profiled code has a Poll before
// each call and each return, and after each product, quotient and call of Fuda's own functions.
// The library's code has none of those: it relies on there being no safepoint between two builtins.

#pragma once

#include <atomic>

namespace fuda {

// Called at every safepoint, with the process's frames complete. Set it before the VM starts.
using Sampler = void (*)();
inline constinit Sampler sampler = nullptr;

// Whether the world is stopped for a collection. Safe in a signal handler.
inline constinit std::atomic<bool> is_collecting = false;

}  // namespace fuda
