// Whose turn it is, for how long, and on how many threads. A scheduler is one file that defines a
// factory, and one row in scheduler.cpp. Its functions are called under the kernel's lock.

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace fuda {

struct ControlBlock;

inline constexpr unsigned max_workers = 256;

struct SchedulerOptions {
  std::string_view name = "threads";
  std::optional<unsigned> workers = std::nullopt;
  std::optional<std::uint64_t> seed = std::nullopt;
  std::optional<std::int64_t> quantum = std::nullopt;
  std::string_view strategy = "she";
};

class Scheduler {
 public:
  virtual ~Scheduler() = default;

  // The process can run. It is given once, until `take` has returned it.
  virtual void add(ControlBlock& process) = 0;
  virtual bool is_empty() const = 0;
  // Only if not empty.
  virtual ControlBlock& take() = 0;

  // How many calls and loop turns the next process may make before it has to let others run.
  virtual std::int64_t quantum() = 0;
  virtual bool preempts_regions() const = 0;
  // The most threads that may run processes. All but the first are started when there is work.
  virtual unsigned workers() const = 0;
};

struct SchedulerKind {
  std::string_view name;
  std::unique_ptr<Scheduler> (*make)(const SchedulerOptions& options);
};

std::span<const SchedulerKind> scheduler_kinds();

}  // namespace fuda
