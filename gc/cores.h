// The machine's cores, and how a thread waits for one that runs on another.

#pragma once

#include <sched.h>

#include <atomic>
#include <chrono>

namespace fuda {

inline unsigned usable_cores() {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return 1;
  return static_cast<unsigned>(CPU_COUNT(&cores));
}

// Whether the heap has more threads than there are cores.
inline constinit std::atomic<bool> are_cores_crowded = false;

// Waking a thread takes longer than most waits, so this looks for a while whether the word meets
// the condition; but only briefly if the thread that it waits for may need its core.
template <class T, class Condition>
bool comes_soon(const std::atomic<T>& word, Condition condition) {
  using Clock = std::chrono::steady_clock;
  constexpr int looks_between_times = 1000;
  if (condition(word.load())) return true;
  const auto patience = std::chrono::microseconds(are_cores_crowded ? 3 : 100);
  for (const auto end = Clock::now() + patience; Clock::now() < end;) {
    for (int look = 0; look < looks_between_times; ++look) {
      if (condition(word.load())) return true;
    }
  }
  return false;
}

// Returns once the word meets the condition. Whoever changes the word must notify its waiters.
template <class T, class Condition>
void wait_until(const std::atomic<T>& word, Condition condition) {
  if (comes_soon(word, condition)) return;
  for (T seen = word.load(); !condition(seen); seen = word.load()) word.wait(seen);
}

}  // namespace fuda
