// The sizes that the heap and the stacks may reach on this machine.

#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "cli/options.h"

namespace fuda::cli {

// What the system allows this process, in bytes. An absent figure means no limit.
struct Allowance {
  std::optional<std::size_t> physical_memory;
  std::optional<std::size_t> container_memory;
  std::optional<std::size_t> address_space;
};

Allowance system_allowance();
// The limit of this process's control group, by the kernel's files under `root`.
std::optional<std::size_t> container_memory(const std::string& root = "");

struct Limit {
  std::size_t bytes;
  const char* reason;  // For --info.
};

struct Limits {
  Limit heap;
  Limit stack;
  std::size_t deep_stacks;  // For all processes together.
};

// The limits that the options give; failing that, defaults that are lowered to fit the allowance.
Limits choose_limits(const Options& options, const Allowance& allowance);

// Under a limit on address space, keeps the threads' stacks and malloc's arenas to a small part of
// it. That may mean fewer workers than were asked for.
void fit_threads(SchedulerOptions& scheduler, const Allowance& allowance);

}  // namespace fuda::cli
