// What all processes share. It is changed only under its lock, which is held for a few steps at a
// time and never while Lisp code runs.

#pragma once

#include <atomic>
#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "gc/heap.h"
#include "vm/process/control_block.h"
#include "vm/process/scheduler.h"

namespace fuda {

struct Kernel final : gc::Roots {
  // Counts a new process among the live ones.
  void admit(ControlBlock& process);
  void make_ready(ControlBlock& process);
  // The same, for a process that is about to run again with no other waiting for a turn.
  void enqueue(ControlBlock& process);
  // Makes the process ready if it is blocked for this reason. A list of waiters may therefore hold
  // processes that have since gone on.
  bool wake(ControlBlock& process, Wait reason);
  // Ends the process's wait, whatever that is for, or else its next one.
  void rouse(ControlBlock& process);

  // From now on, running processes count their quanta.
  void start_counting();

  // Something that the process's condition may ask about has changed.
  void notify(ControlBlock& process);
  // The process's state has changed, and with it what can be asked of its parent.
  void notify_watchers(ControlBlock& process);
  void set_waiting(ControlBlock& process, bool is_waiting);

  // Some process has run, and may have made any condition true.
  void note_progress() {
    ++progress;
    is_polling_due = is_doubting_due = true;
  }
  void wake_polled();
  void wake_doubtful(std::size_t most);

  bool take_region(ControlBlock& process);
  void release_region(ControlBlock& process);

  void trace(gc::Visitor& visitor) override;

  Lock lock;
  std::unique_ptr<Scheduler> scheduler;

  ControlBlock* main = nullptr;
  std::vector<ControlBlock*> live;      // Those that still have stacks.
  std::vector<ControlBlock*> numbered;  // Those that have not been freed, by number.
  std::deque<std::uint32_t> free_numbers;
  std::uint64_t started = 0;
  std::uint64_t steals = 0;
  std::atomic<bool> has_company = false;  // Whether more than one is live.

  // False while no other process could be waiting for a running one's quantum to end.
  std::atomic<bool> is_counting = false;

  ControlBlock* region_owner = nullptr;
  std::deque<ControlBlock*> region_queue;

  // Blocked on a condition that anything may change. These are tested again after all progress.
  std::vector<ControlBlock*> polled;
  // Blocked on a question about a process that a variable names. The kernel tells them when that
  // process changes, and tests them slowly in turn in case the variable has.
  std::deque<ControlBlock*> doubtful;
  std::uint32_t progress = 0;
  // Whether each list has yet to be tested for the latest progress, once there is nothing else to
  // do.
  bool is_polling_due = false;
  bool is_doubting_due = false;

  std::multimap<std::int64_t, ControlBlock*> sleepers;  // By their times.
  std::vector<ControlBlock*> readers;

  // After Ctrl-C the others do not run while the main process has something to do.
  // It then jumps the queue, in which it may leave a place unused.
  bool is_holding = false;
  bool is_main_queued = false;
  bool is_deadlocked = false;
  // Set when the main process has ended, or any has asked to end the program.
  bool is_finished = false;
  std::optional<int> exit_status;
};

// Never destroyed, since idle workers outlive `main`.
inline constinit Kernel* kernel = nullptr;

class KernelLock : public std::unique_lock<Lock> {
 public:
  KernelLock() : std::unique_lock<Lock>(kernel->lock) {}
};

}  // namespace fuda
