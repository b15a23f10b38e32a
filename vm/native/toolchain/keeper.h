// Sees one build through: runs the compiler, ends it if it hangs, and puts the result in the cache.
//
// That should go on when the program ends, or else one that runs for less time than its compiler
// would never get native code. So the work is done by the keeper, a second copy of Fuda. Where Fuda
// cannot start itself, as under an emulator, the calling thread does the same work.

#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "vm/native/toolchain/cache.h"
#include "vm/native/toolchain/toolchain.h"

namespace fuda::toolchain {

struct Job {
  Cache cache;
  std::string key;
  std::vector<std::string> command;
  std::chrono::milliseconds time_limit;
  Priority priority;
};

// These are the keeper's exit statuses too, and so avoid those of a program that did not start.
enum class Outcome { built = 40, failed, timed_out };

// Waits for the result. Throws Obstacle if the cache cannot be written.
Outcome carry_out(const Job& job, const std::string& text);

// The line that best tells why the last failed build did so.
std::string last_complaint(const Cache& cache);

// `main` calls this first. If the command line is a keeper's, it does that job and gives the exit
// status. A program that never calls it starts no keepers.
std::optional<int> serve_as_keeper(std::span<const std::string> command_line);

}  // namespace fuda::toolchain
