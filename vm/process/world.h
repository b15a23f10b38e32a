// The threads that run processes, and how one of them stops the others.
//
// A worker is in the world while it may touch the heap. It stops only at a safepoint, so a builtin
// may hold a lock and plain values for as long as it runs, but must not wait for another process.

#pragma once

#include <atomic>
#include <cstddef>
#include <span>

#include "vm/process/process.h"
#include "vm/process/scheduler.h"
#include "vm/process/trace.h"

namespace fuda {

struct ControlBlock;

struct alignas(64) Worker {
  // A ring that finds it not asleep needs no system call, and keeps it from its next sleep.
  enum class Bell : std::uint8_t { silent, rung, asleep };

  std::atomic<Limits*> limits = nullptr;  // Its thread's.
  std::atomic<int> doorbell = -1;         // An eventfd that ends its idling.
  std::atomic<Bell> bell = Bell::silent;
  // If not 0, an idle worker asks that this one's turn end within so many calls.
  std::atomic<std::int64_t> notice = 0;
  ControlBlock* running = nullptr;  // Under the kernel's lock.
  bool is_idle = false;             // Likewise.
};

// Those that have been started. The first is the thread that started the VM.
std::span<Worker> workers();
Worker& add_worker();

// Both are safe in a signal handler.
void request_safepoints();
void ring(Worker& worker);

// For gc::Options.
void call_collectors(bool with_idle_workers);
Pinned* running_process();

// A worker that has to wait for a collection takes part in it.
void enter_world();
void leave_world();

inline constinit std::atomic<bool> world_stop_wanted = false;

// Waits out another worker's stop, in which objects and frames may move.
inline void pause_if_asked() {
  if (!world_stop_wanted.load(std::memory_order_acquire)) return;
  leave_world();
  enter_world();
}

// While one exists, every other worker is out of the world. Do not make one while holding a lock.
class StoppedWorld {
 public:
  // What to do if another worker is already stopping the world.
  enum class Otherwise {
    wait,   // The caller holds no values, and its process stands at a site.
    retry,  // Throw Retry.
  };

  explicit StoppedWorld(Otherwise otherwise);
  StoppedWorld(const StoppedWorld&) = delete;
  StoppedWorld& operator=(const StoppedWorld&) = delete;
  ~StoppedWorld();

 private:
  trace::Span span_{trace::Activity::stop};
  std::uint64_t collections_ = 0;  // Before the stop.
};

}  // namespace fuda
