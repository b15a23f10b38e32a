// SIGTERM and SIGHUP, which end Fuda as they end any program, but after its output is written.

#pragma once

namespace fuda {

// From now on either signal makes the VM throw ExitRequest. Fuda dies of the signal after the exit
// handlers that are registered later.
void catch_termination();

}  // namespace fuda
