#include "gc/team.h"

#include <mutex>
#include <utility>

#include "gc/cores.h"

namespace fuda {

Team::Round Team::open(unsigned seats) {
  const std::lock_guard guard(lock_);
  seats_ = seats;
  working_ = 1;
  had_helpers_ = false;
  hunger_ = 0;
  return round_;
}

std::optional<Team::Round> Team::join() {
  const std::lock_guard guard(lock_);
  if (seats_ == 0) return std::nullopt;
  --seats_;
  ++working_;
  had_helpers_ = true;
  return round_;
}

void Team::give(Unscanned work) {
  {
    const std::lock_guard guard(lock_);
    gifts_.push_back(std::move(work));
    --hunger_;
  }
  announce();
}

std::optional<Unscanned> Team::take(Round round) {
  std::unique_lock lock(lock_);
  --working_;
  ++hunger_;
  while (round == round_) {
    if (!gifts_.empty()) {
      Unscanned work = std::move(gifts_.back());
      gifts_.pop_back();
      ++working_;
      return work;
    }
    if (working_ == 0) {
      ++round_;
      seats_ = 0;
      lock.unlock();
      announce();
      break;
    }
    const std::uint32_t seen = news_;
    lock.unlock();
    wait_until(news_, [seen](std::uint32_t news) { return news != seen; });
    lock.lock();
  }
  return std::nullopt;
}

void Team::announce() {
  ++news_;
  news_.notify_all();
}

}  // namespace fuda
