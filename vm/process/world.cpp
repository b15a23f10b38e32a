#include "vm/process/world.h"

#include <unistd.h>

#include <array>
#include <thread>

#include "vm/error.h"

namespace fuda {
namespace {

// A stop is usually over in microseconds, so a worker looks this often before it goes to sleep.
constexpr int spins_before_sleep = 20'000;

constinit std::array<Worker, max_workers> worker_table;
constinit std::atomic<std::size_t> worker_count = 0;
constinit std::atomic<int> workers_in_world = 0;

template <class T, class Condition>
void wait_until(const std::atomic<T>& word, Condition condition) {
  for (int spins = 0;; ++spins) {
    const T seen = word.load();
    if (condition(seen)) return;
    if (spins >= spins_before_sleep) word.wait(seen);
  }
}

}  // namespace

std::span<Worker> workers() { return std::span(worker_table).first(worker_count.load()); }

Worker& add_worker() { return worker_table[worker_count++]; }

void request_safepoints() {
  for (const Worker& worker : workers()) {
    if (Limits* const its_limits = worker.limits.load()) its_limits->request_safepoint();
  }
}

void ring(const Worker& worker) {
  const std::uint64_t once = 1;
  const int doorbell = worker.doorbell.load();
  // It fails only if the bell has been rung so often that once more makes no difference.
  if (doorbell >= 0 && write(doorbell, &once, sizeof once) < 0) return;
}

void enter_world() {
  for (;;) {
    wait_until(world_stop_wanted, [](bool wanted) { return !wanted; });
    ++workers_in_world;
    if (!world_stop_wanted) return;
    leave_world();
  }
}

void leave_world() {
  --workers_in_world;
  if (world_stop_wanted) workers_in_world.notify_all();
}

StoppedWorld::StoppedWorld(Otherwise otherwise) {
  while (world_stop_wanted.exchange(true)) {
    if (otherwise == Otherwise::retry) throw Retry();
    pause_if_asked();
  }
  request_safepoints();
  wait_until(workers_in_world, [](int count) { return count <= 1; });
}

StoppedWorld::~StoppedWorld() {
  world_stop_wanted = false;
  world_stop_wanted.notify_all();
}

}  // namespace fuda
