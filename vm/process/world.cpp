#include "vm/process/world.h"

#include <unistd.h>

#include <array>

#include "gc/cores.h"
#include "vm/error.h"
#include "vm/process/control_block.h"

namespace fuda {
namespace {

constinit std::array<Worker, max_workers> worker_table;
constinit std::atomic<std::size_t> worker_count = 0;
constinit std::atomic<int> workers_in_world = 0;
// Changes when a stop ends, and when a collection wants help.
constinit std::atomic<std::uint32_t> stop_news = 0;

void announce_to_stopped() {
  ++stop_news;
  stop_news.notify_all();
}

void wait_out_stop() {
  trace::Span span(trace::Activity::stop);
  for (std::uint32_t seen = stop_news; world_stop_wanted; seen = stop_news) {
    if (gc::help()) span.rename(trace::Activity::collect);
    wait_until(stop_news, [seen](std::uint32_t news) { return news != seen; });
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

void ring(Worker& worker) {
  if (worker.bell.exchange(Worker::Bell::rung) != Worker::Bell::asleep) return;
  const std::uint64_t once = 1;
  const int doorbell = worker.doorbell.load();
  // It fails only if the bell has been rung so often that once more makes no difference.
  if (doorbell >= 0 && write(doorbell, &once, sizeof once) < 0) return;
}

// The world is stopped, so no worker's state changes.
void call_collectors(bool with_idle_workers) {
  announce_to_stopped();
  if (!with_idle_workers) return;
  unsigned wanted = usable_cores() - 1;
  for (Worker& worker : workers()) {
    if (wanted == 0) return;
    if (worker.limits == &limits) continue;
    if (worker.running == nullptr) ring(worker);
    --wanted;
  }
}

Pinned* running_process() { return current_process != nullptr ? &this_process() : nullptr; }

void enter_world() {
  for (;;) {
    if (world_stop_wanted) wait_out_stop();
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
  collections_ = gc::counts().collections;
  request_safepoints();
  wait_until(workers_in_world, [](int count) { return count <= 1; });
}

StoppedWorld::~StoppedWorld() {
  if (gc::counts().collections != collections_) span_.rename(trace::Activity::collect);
  world_stop_wanted = false;
  announce_to_stopped();
}

}  // namespace fuda
