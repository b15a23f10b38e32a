// The sizes that the heap and the stacks may reach on this machine.

#pragma once

#include <cstddef>
#include <optional>

#include "cli/options.h"

namespace fuda::cli {

// What the system allows this process, in bytes. An absent figure means no limit.
struct Allowance {
  std::optional<std::size_t> physical_memory;
  std::optional<std::size_t> container_memory;
  std::optional<std::size_t> address_space;
};

Allowance system_allowance();

struct Limit {
  std::size_t bytes;
  const char* reason;  // For --info.
};

struct Limits {
  Limit heap;
  Limit stack;
};

// The limits that the options give; failing that, defaults that are lowered to fit the allowance.
Limits choose_limits(const Options& options, const Allowance& allowance);

}  // namespace fuda::cli
