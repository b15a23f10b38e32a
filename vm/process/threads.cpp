// Real parallelism: a thread for each usable core, all taking processes from one queue.

#include <algorithm>
#include <deque>

#include "gc/cores.h"
#include "vm/process/control_block.h"
#include "vm/process/scheduler.h"

namespace fuda {
namespace {

class Threads final : public Scheduler {
 public:
  explicit Threads(const SchedulerOptions& options)
      : quantum_(options.quantum), workers_(options.workers ? *options.workers : usable_cores()) {}

  void add(ControlBlock& process) override {
    queue_.push_back(&process);
    if (process.number == 0) ++tasks_;
  }
  bool is_empty() const override { return queue_.empty(); }

  ControlBlock& take() override {
    ControlBlock& process = *queue_.front();
    queue_.pop_front();
    if (process.number == 0) --tasks_;
    return process;
  }

  // The end of each quantum may make another task, which is wasted while others are queued.
  std::int64_t quantum() override {
    return quantum_.value_or(default_quantum * (1 + std::min(tasks_, most_stretch)));
  }
  // Otherwise whether a program finishes could depend on the number of workers.
  bool preempts_regions() const override { return true; }
  unsigned workers() const override { return workers_; }

 private:
  static constexpr std::int64_t default_quantum = 20'000;
  static constexpr std::int64_t most_stretch = 50;

  std::deque<ControlBlock*> queue_;
  std::int64_t tasks_ = 0;  // The branches and futures in the queue.
  const std::optional<std::int64_t> quantum_;
  const unsigned workers_;
};

}  // namespace

std::unique_ptr<Scheduler> make_threads_scheduler(const SchedulerOptions& options) {
  return std::make_unique<Threads>(options);
}

}  // namespace fuda
