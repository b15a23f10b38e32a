// How a builtin waits for the outside world without holding up other processes.

#pragma once

#include <cstdint>

namespace fuda {

// Whether blocking this thread might hold up another process, or keep Ctrl-C from it.
bool others_exist();

// Call these before a read or write that might block. They return if the descriptor is ready, or if
// blocking would hold up nobody. Otherwise they throw Retry: the process waits until the descriptor
// is ready, and the builtin is then called again from its start.
void await_input(int descriptor);
void await_output(int descriptor);

// The clock that sleeping processes go by.
std::int64_t monotonic_microseconds();

}  // namespace fuda
