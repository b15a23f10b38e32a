#include "vm/parallel/sharing.h"

#include <new>

#include "vm/parallel/exits.h"
#include "vm/parallel/futures.h"
#include "vm/parallel/strategy.h"
#include "vm/process/kernel.h"
#include "vm/vm.h"

namespace fuda {
namespace {

// Splitting a frame may look at all those above it, and each look costs as much as so many calls.
constexpr std::int64_t calls_per_frame = 16;

// Whether it has stopped at an error, and only waits to be killed. The kernel's lock is held.
bool is_doomed(const ControlBlock& process) {
  const BranchOf at = process.task != nullptr ? process.task->stopped_in : BranchOf{};
  return at.group != nullptr && at.group->branches[at.index].is_killed;
}

// Returns the new process that has its innermost frames, if there is one.
ControlBlock* give_away(ControlBlock& process) {
  KernelLock lock;
  const bool has_ended = process.has_ended || process.pc->op == Op::Halt;
  const bool is_unwanted =
      process.is_abandoned || kernel->is_finished || (has_ended && process.is_main());
  const bool wants_branches = process.wait != Wait::event || !is_doomed(process);
  lock.unlock();
  if (is_unwanted) return nullptr;
  if (has_ended) {
    strategy().schedule_futures(process);
    return process.pc->op == Op::Halt ? nullptr : detach_futures(process);
  }
  if (process.wait == Wait::turn) {
    ControlBlock* const deep = detach_deep_future(process);
    return deep != nullptr ? deep : strategy().schedule_oldest(process);
  }
  if (!wants_branches) return strategy().schedule_futures(process), nullptr;
  if (process.wait != Wait::isolation) return strategy().schedule_all(process);
  // What is about to happen to the whole process must miss them all.
  const bool is_all = process.is_alerted || (process.is_main() && interrupt_pending);
  return is_all ? detach_futures(process) : detach_innermost_future(process);
}

// No handler can be called between two turns, and the process cannot go on as it is.
constexpr const char* no_process = "cannot make a process for a branch or a future: ";

}  // namespace

bool share_work(ControlBlock& process) {
  const Wait wait = process.wait;
  ControlBlock* innermost = nullptr;
  try {
    innermost = give_away(process);
  } catch (const std::bad_alloc&) {
    if (wait != Wait::turn) give_up(no_process, "there is no more memory");
  } catch (const LispError& error) {
    if (wait != Wait::turn) give_up(no_process, error.cause.c_str());
  }
  if (process.pc->op == Op::Halt) return false;
  if (process.has_put_off_alert && has_news(process)) process.is_alerted = true;
  const KernelLock lock;
  if (innermost != nullptr) kernel->make_ready(*innermost);
  const bool keeps_region =
      innermost != nullptr && process.holds_region && !kernel->scheduler->preempts_regions();
  return (wait >= Wait::isolation || keeps_region) && !process.has_ended && !kernel->is_finished;
}

std::int64_t extra_quantum(const ControlBlock& process) {
  constexpr std::int64_t shallow = 64;
  const auto depth = static_cast<std::int64_t>(process.depth());
  return forks_exist.load(std::memory_order_relaxed) && depth > shallow
             ? calls_per_frame * (depth - shallow)
             : 0;
}

}  // namespace fuda
