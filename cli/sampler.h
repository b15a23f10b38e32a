// Finds where the program's CPU time goes.

#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace fuda::cli {

// The ticks of a CPU-time clock, by where they fell.
struct Profile {
  struct Ticks {
    std::uint64_t all = 0;
    std::uint64_t native = 0;
  };

  std::map<std::vector<std::string>, Ticks> stacks;  // Of functions' names, outermost first.
  std::map<std::string, std::uint64_t> lines;        // By "file:line  function".
  double seconds = 0;
};

// Call it before the VM starts.
void start_sampling();
Profile finish_sampling();

}  // namespace fuda::cli
