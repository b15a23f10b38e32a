// One thread and one queue, so that a run is repeatable. A seed picks another repeatable run, by
// shuffling the queue and cutting quanta short.

#include <algorithm>
#include <bit>
#include <deque>

#include "vm/process/scheduler.h"

namespace fuda {
namespace {

class Interleave final : public Scheduler {
 public:
  explicit Interleave(const SchedulerOptions& options)
      : quantum_(options.quantum.value_or(default_quantum)), seed_(options.seed) {}

  void add(ControlBlock& process) override { queue_.push_back(&process); }
  bool is_empty() const override { return queue_.empty(); }

  ControlBlock& take() override {
    // Only the first few change places, so that nobody's turn is put off for long.
    if (seed_) std::swap(queue_.front(), queue_[random_below(std::min(queue_.size(), shuffled))]);
    ControlBlock& process = *queue_.front();
    queue_.pop_front();
    return process;
  }

  // With a seed, each order of magnitude is as likely as the next: short quanta find the races.
  std::int64_t quantum() override {
    if (!seed_) return quantum_;
    const auto most = static_cast<std::uint64_t>(quantum_);
    return static_cast<std::int64_t>(1 + random_below(most >> random_below(std::bit_width(most))));
  }

  bool preempts_regions() const override { return false; }
  unsigned workers() const override { return 1; }

 private:
  static constexpr std::int64_t default_quantum = 1000;
  static constexpr std::size_t shuffled = 8;

  // SplitMix64, which gives the same numbers on every machine.
  std::uint64_t random_below(std::uint64_t bound) {
    std::uint64_t bits = seed_.value_or(0) + ++draws_ * 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return (bits ^ bits >> 31) % bound;
  }

  std::deque<ControlBlock*> queue_;
  const std::int64_t quantum_;
  const std::optional<std::uint64_t> seed_;
  std::uint64_t draws_ = 0;
};

}  // namespace

std::unique_ptr<Scheduler> make_interleave_scheduler(const SchedulerOptions& options) {
  return std::make_unique<Interleave>(options);
}

}  // namespace fuda
