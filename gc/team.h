// How the threads of a parallel collection pass work to each other. Private to gc/.
//
// Each keeps its own work, and gives half away only when another has run out. Threads may join
// late or never, so nothing waits for one that has no core to run on.

#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "gc/pinned.h"
#include "gc/shared.h"

namespace fuda {

// What is known to be live, and has yet to be scanned.
struct Unscanned {
  std::vector<std::span<Word>> spans;
  std::vector<Pinned*> objects;
};

class Team {
 public:
  using Round = std::uint64_t;

  // Begins a collection, with the caller at work and seats for so many others.
  Round open(unsigned seats);
  // Nothing if there is no collection, or no seat.
  std::optional<Round> join();
  // Whether anyone joined the last round.
  bool had_helpers() const { return had_helpers_; }

  bool is_hungry() const { return hunger_.load(std::memory_order_relaxed) > 0; }
  void give(Unscanned work);
  // For a member with nothing left to do: waits for more. Once all wait the round is over, and each
  // gets nothing. The world may by then be running, so a helper must not touch the heap again.
  std::optional<Unscanned> take(Round round);

 private:
  void announce();

  Lock lock_;
  Round round_ = 0;
  unsigned seats_ = 0;
  unsigned working_ = 0;
  bool had_helpers_ = false;
  std::vector<Unscanned> gifts_;
  alignas(64) std::atomic<int> hunger_ = 0;  // The members that wait, less the gifts.
  std::atomic<std::uint32_t> news_ = 0;      // Changes with each gift, and when a round ends.
};

}  // namespace fuda
