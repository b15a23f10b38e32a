// --profile and --profile-stacks, which docs/profiling.md shows.

#pragma once

#include "cli/options.h"

namespace fuda::cli {

// Both do nothing unless the options ask for a profile, and throw std::runtime_error if its file
// cannot be written.
void start_profile(const Options& options);
void finish_profile();

}  // namespace fuda::cli
