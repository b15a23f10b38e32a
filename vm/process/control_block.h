// A process as the scheduler and the other processes see it. This folder is the process layer:
//
//   process, frame, stack      one process's stacks        bindings, mending   its variables
//   control_block, kernel      what processes share        family, regions     what they can do
//   dispatcher, world          the threads that run them   scheduler           whose turn it is

#pragma once

#include <atomic>
#include <cstdint>

#include "gc/pinned.h"
#include "vm/process/process.h"

namespace fuda {

// What a process that has stopped is waiting for.
enum class Wait : std::uint8_t {
  turn,
  condition,
  region,
  time,
  input,
  event,  // Anything else, of which `Kernel::rouse` tells it.
  // After these two its turn goes on.
  isolation,  // For the futures that run on its stacks to get processes of their own.
  exposure,   // For all that is pending on its stacks to be scheduled.
};

struct Task;

// The kernel's lock guards every field, except for those marked as the process's own.
struct ControlBlock final : Pinned, Process {
  enum class State : std::uint8_t { ready, running, blocked, gone };

  ControlBlock() : Pinned(Kind::process) {}
  ~ControlBlock() override;

  bool is_main() const { return number == main_number; }
  void trace(gc::Visitor& visitor) override;

  static constexpr std::uint32_t main_number = 1;

  Value name;
  Value value = marker::unbound;  // Until it has ended with one.
  Value mail = nil();             // Newest first.
  Value watchers = nil();         // The processes whose conditions asked about this one.
  // Its own. What it waits for: a condition's record, a time in microseconds, a descriptor, or a
  // string that describes an event.
  Value awaited;

  Task* task = nullptr;  // Made when a parallel construct first needs it (vm/parallel/task.h).
  // Its own. While it holds a lock, the constructs from this slot of the stack on are sequential.
  std::size_t lock_floor = 0;

  ControlBlock* parent = nullptr;
  ControlBlock* eldest = nullptr;
  // The brothers form a ring, in which the eldest's elder is the youngest.
  ControlBlock* elder = this;
  ControlBlock* younger = this;
  std::uint32_t number = 0;  // 0 for a branch, a future or a child of `fork`.
  std::uint32_t children = 0;
  std::uint32_t ended_children = 0;
  std::uint32_t waiting_children = 0;

  std::uint32_t live_index = 0;    // Its place in Kernel::live.
  std::uint32_t region_depth = 0;  // Its own. How many regions it is in, or will be in again.
  std::uint32_t tested_at = 0;     // Kernel::progress when it last took the region.

  State state = State::ready;
  Wait wait = Wait::turn;  // Its own while it runs.
  bool has_ended = false;
  bool is_waiting = false;  // From a false test of its condition until a true one.
  bool is_notified =
      false;               // Something that its condition may ask about has changed since the test.
  bool is_listed = false;  // In one of the kernel's lists of conditions to test again.
  bool is_roused = false;  // Its next wait is over at once.
  bool outlives_parent = false;
  bool is_abandoned = false;  // It has been ended, and nobody wants the futures that it holds.
  // Its own.
  bool has_put_off_alert = false;
  bool holds_region = false;
  bool is_testing = false;
  bool is_overdue = false;  // Its quantum ran out in a region.
  bool has_altered_list = false;
  bool frees_itself = false;

  // Anyone may set this, to end the process's turn at its next safepoint.
  std::atomic<bool> must_yield = false;
  // Likewise, to make it look whether it has been killed or sent elsewhere.
  std::atomic<bool> is_alerted = false;
};

inline ControlBlock& process_in(Value value) {
  return *static_cast<ControlBlock*>(Pinned::from_value(value, Tag::object));
}

inline ControlBlock& this_process() { return static_cast<ControlBlock&>(*current_process); }

}  // namespace fuda
