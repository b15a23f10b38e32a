// When running processes offer work to idle workers. The caller holds the kernel's lock.
//
// Only a process may split its own stacks, and it does so at the end of a turn. So a worker that
// has nothing to do cuts the others' turns short. An offer costs as much as some hundreds of calls,
// so turns lengthen again for as long as the offers bring nothing worth having.

#pragma once

#include <algorithm>
#include <cstdint>

namespace fuda {

class Demand {
 public:
  // A worker is about to idle.
  void raise() { is_raised_ = true; }
  // No worker is idle any more.
  void satisfy() { is_raised_ = false; }
  // A turn has ended while another worker was running too. Its calls would be no measure of it,
  // since native code counts few of them.
  void note_parallel_work(std::int64_t microseconds) {
    if (microseconds >= worthwhile_microseconds) patience_ = least_patience;
  }
  // A turn has ended by its length.
  void note_offer() {
    if (is_raised_) patience_ = std::min(2 * patience_, most_patience);
  }

  // Whether offers have lately kept two workers busy.
  bool pays() const { return patience_ < most_patience; }
  std::int64_t patience() const { return patience_; }
  // How long a turn may be, for which the scheduler would allow this quantum.
  std::int64_t limit(std::int64_t quantum) const {
    return is_raised_ ? std::min(quantum, patience_) : quantum;
  }

 private:
  static constexpr std::int64_t worthwhile_microseconds = 15;
  static constexpr std::int64_t least_patience = 250;
  static constexpr std::int64_t most_patience = 32'000;

  bool is_raised_ = false;
  std::int64_t patience_ = most_patience;
};

}  // namespace fuda
