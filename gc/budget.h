// How much may be allocated before each kind of collection. Private to gc/.
//
// The sizes follow from what collections have found, never from the clock.

#pragma once

#include <algorithm>
#include <cstddef>

namespace fuda {

class Budget {
 public:
  static constexpr std::size_t megabyte = std::size_t{1} << 20;
  // New Pinned objects of this size call for a collection.
  static constexpr std::size_t fresh_pinned = 4 * megabyte;

  explicit Budget(std::size_t max_bytes)
      : max_bytes_(max_bytes), old_(std::min(least_old, max_bytes)) {}

  // Each busy thread has a share of its own, so that more threads do not mean more stops.
  std::size_t nursery(std::size_t threads) const {
    const std::size_t wanted = threads > 1 ? threads * std::max(share_, least_shared) : share_;
    return std::min(wanted, std::max(max_bytes_ / 8, least_share));
  }
  std::size_t old() const { return old_; }
  // How much of the emptied old space keeps its pages for the next full collection. While the live
  // data grows that is far off, and the old space can make better use of them.
  std::size_t spare() const { return spare_; }
  // Only a full collection frees Pinned objects. While that is cheap it comes early, so that
  // short-lived processes and large objects keep using the same memory.
  std::size_t pinned() const { return pinned_; }

  // The effort that a collection is likely to take.
  std::size_t nursery_effort(std::size_t young_bytes) const {
    return static_cast<std::size_t>(survival_ * static_cast<double>(young_bytes));
  }
  std::size_t full_effort() const { return full_effort_; }

  // A nursery that fits the cache is best while little survives. Otherwise a larger one gives
  // objects the time to die.
  void note_nursery_collection(std::size_t effort, std::size_t young_bytes) {
    if (young_bytes < least_share / 2) return;
    survival_ = std::min(static_cast<double>(effort) / static_cast<double>(young_bytes), 1.0);
    if (survival_ > high_survival) share_ = std::min(2 * share_, std::min(old_, most_share));
    if (survival_ < low_survival) share_ -= share_ / 4;
    share_ = std::max(share_, least_share);
  }

  // The next comes after as much growth as this one cost, which deep stacks add to.
  void note_full_collection(std::size_t effort, std::size_t copied_bytes,
                            std::size_t pinned_bytes) {
    const std::size_t live_bytes = copied_bytes + pinned_bytes;
    const std::size_t growth = std::max(live_bytes, effort);
    old_ = std::min(std::max(live_bytes + growth, least_old), max_bytes_);
    pinned_ = pinned_bytes + std::max(growth, fresh_pinned);
    const bool has_grown = copied_bytes > copied_ + copied_ / 2;
    spare_ = std::min(old_, std::max(has_grown ? 0 : copied_bytes, 2 * least_old));
    copied_ = copied_bytes;
    full_effort_ = effort;
    survival_ /= 2;  // It has not been measured, and must not go on calling for full collections.
  }

  void expand(std::size_t bytes) {
    old_ = std::max(old_, bytes);
    pinned_ = std::max(pinned_, bytes);
  }

 private:
  static constexpr std::size_t least_share = megabyte;       // About a core's own cache.
  static constexpr std::size_t least_shared = 4 * megabyte;  // Stopping other threads costs more.
  static constexpr std::size_t most_share = 64 * megabyte;
  static constexpr std::size_t least_old = 32 * megabyte;
  static constexpr double high_survival = 1.0 / 50;
  static constexpr double low_survival = 1.0 / 400;

  const std::size_t max_bytes_;
  std::size_t old_;
  std::size_t spare_ = 0;
  std::size_t copied_ = 0;  // By the last full collection.
  std::size_t pinned_ = fresh_pinned;
  std::size_t share_ = least_share;
  double survival_ = 0;
  std::size_t full_effort_ = 0;
};

}  // namespace fuda
