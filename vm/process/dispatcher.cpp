#include "vm/process/dispatcher.h"

#include <algorithm>
#include <functional>
#include <system_error>
#include <thread>

#include "arch/trap.h"
#include "vm/interp/interpreter.h"
#include "vm/interp/safepoint.h"
#include "vm/parallel/futures.h"
#include "vm/parallel/sharing.h"
#include "vm/process/demand.h"
#include "vm/process/events.h"
#include "vm/process/family.h"
#include "vm/process/kernel.h"
#include "vm/process/regions.h"
#include "vm/process/trace.h"
#include "vm/process/waiting.h"
#include "vm/process/world.h"
#include "vm/vm.h"

namespace fuda {
namespace {

using State = ControlBlock::State;

// A worker looks at the clock, and for help with the queue, each time it has done this much work.
// So processes that merely take turns stay on one thread, and pay for no waking of another.
constexpr std::int64_t work_between_chores = 10'000;
constexpr std::int64_t work_of_a_switch = 50;
constexpr std::int64_t short_turn = 500;

constinit Demand demand;
constinit thread_local Worker* this_worker = nullptr;
constinit thread_local bool is_turn_hurried = false;

class Dispatcher {
 public:
  explicit Dispatcher(Worker& worker) : worker_(worker), is_first_(&worker == workers().data()) {}

  // The first worker returns when the program is finished; the others never do.
  void run() try {
    this_worker = &worker_;
    KernelLock lock;
    for (ControlBlock* process = next(lock); process != nullptr;) {
      take_turn(*process, lock);
      const bool goes_on = park(*process);
      current_process = nullptr;
      if (goes_on) continue;
      is_on_trial_ = false;
      process = next(lock);
    }
  } catch (const std::bad_alloc&) {
    give_up("there is no more memory for scheduling the processes");
  }

 private:
  // The lock is released while the process runs.
  void take_turn(ControlBlock& process, KernelLock& lock) {
    process.state = State::running;
    worker_.running = &process;
    worker_.notice.store(0, std::memory_order_relaxed);
    is_turn_hurried = false;
    const std::int64_t quantum =
        is_on_trial_ ? short_turn : demand.limit(kernel->scheduler->quantum());
    const Value result = boolean(process.is_main() && std::exchange(kernel->is_deadlocked, false));
    const bool is_last = process.has_ended;
    note_any_steal(process);
    lock.unlock();
    const bool is_timed = forks_exist && is_multithreaded;
    const std::int64_t start = is_timed ? monotonic_microseconds() : 0;
    const std::optional<int> exit_status = give_turn(process, quantum, result, is_last);
    const std::int64_t duration = is_timed ? monotonic_microseconds() - start : 0;
    work_ += work_of_a_switch + quantum - (process.wait == Wait::turn ? 0 : limits.quantum_left);
    lock.lock();
    worker_.running = nullptr;
    if (is_timed && is_anyone_running()) demand.note_parallel_work(duration);
    if (exit_status) finish(exit_status);
  }

  static void note_any_steal(ControlBlock& process) {
    const Limits* const victim =
        process.task != nullptr ? std::exchange(process.task->victim, nullptr) : nullptr;
    if (victim == nullptr || victim == &limits) return;
    ++kernel->steals;
    trace::steal();
  }

  // `result` is for the call at which the process stopped, if it did not stop at a Poll.
  static std::optional<int> give_turn(ControlBlock& process, std::int64_t quantum, Value result,
                                      bool is_last) {
    const trace::Span span(trace::Activity::work, process.number);
    current_process = &process;
    process.is_overdue = false;
    has_altered_list = process.has_altered_list;
    limits.quantum_left = quantum + extra_quantum(process);
    if (std::exchange(process.has_put_off_alert, false)) process.is_alerted = true;
    try {
      if (!is_last) go_on(process, result);
      while (forks_exist.load(std::memory_order_relaxed) && share_work(process)) {
        go_on(process, nil());
      }
    } catch (const ExitRequest& request) {
      return request.status;
    }
    if (process.wait != Wait::turn && process.pc->op != Op::Halt) process.trim();
    process.has_altered_list = has_altered_list;
    process.changed();
    return std::nullopt;
  }

  static void go_on(ControlBlock& process, Value result) {
    process.is_stopping = false;
    process.wait = Wait::turn;
    if (process.pc->op == Op::Poll) {
      process.pc = process.pc->plus(poll_bytes);
    } else {
      process.finish_call(result);
    }
    refresh_limits(process);
    execute(process);
  }

  static void finish(std::optional<int> exit_status) {
    if (std::exchange(kernel->is_finished, true)) return;
    kernel->exit_status = exit_status;
    for (const Worker& worker : workers()) {
      if (worker.running == nullptr) continue;
      worker.running->must_yield = true;
      // This stops even a builtin that would never end.
      request_interrupt();
    }
  }

  // Returns whether the process is to have another turn at once.
  bool park(ControlBlock& process) {
    process.must_yield.store(false, std::memory_order_relaxed);
    process.state = State::blocked;
    const bool has_returned = process.pc->op == Op::Halt;
    if (process.is_main() && has_returned) finish(std::nullopt);
    if (kernel->is_finished) {
      ring(workers()[0]);
    } else if (has_returned || process.has_ended) {
      retire(process);
    } else if (process.wait == Wait::turn) {
      return park_preempted(process);
    } else {
      park_blocked(process);
    }
    return false;
  }

  static void park_blocked(ControlBlock& process) {
    // A process that has only tested its condition again has changed nothing.
    const bool is_up_to_date = process.tested_at == kernel->progress;
    if (!process.is_waiting) kernel->note_progress();
    kernel->start_counting();
    if (process.wait == Wait::condition) {
      park_waiter(process, is_up_to_date);
    } else if (process.wait == Wait::region) {
      kernel->take_region(process) ? kernel->make_ready(process)
                                   : kernel->region_queue.push_back(&process);
    } else if (process.wait == Wait::input) {
      kernel->readers.push_back(&process);
    } else {
      kernel->release_region(process);
      if (process.wait == Wait::time) {
        kernel->sleepers.emplace(process.awaited.as<Fixnum>().get(), &process);
      }
    }
    const bool is_roused = std::exchange(process.is_roused, false) || process.is_alerted;
    if (is_roused) kernel->wake(process, process.wait);
  }

  static void retire(ControlBlock& process) {
    kernel->note_progress();
    if (process.has_ended) return dispose(process);
    gc::store(process.value, result_of(process));
    if (process.number == 0) return stop_process(process);
    end_process(process);
    if (process.frees_itself) free_process(process);
  }

  bool park_preempted(ControlBlock& process) {
    if (!process.is_waiting) {
      kernel->note_progress();
      kernel->wake_polled();
      kernel->wake_doubtful(1);
    }
    demand.note_offer();
    const bool has_rivals = !kernel->scheduler->is_empty();
    if (has_rivals && !kernel->is_holding && !interrupt_pending && leaves_rivals_to_others())
      return true;
    const bool is_alone = !has_rivals && kernel->polled.empty() && kernel->doubtful.empty() &&
                          !kernel->is_holding && !expects_events() && !forks_exist &&
                          !process.has_put_off_alert;
    if (is_alone) kernel->is_counting = false;
    is_alone ? kernel->enqueue(process) : kernel->make_ready(process);
    return false;
  }

  // Waking a worker costs more than a small branch does. Unless that has been paying, the process
  // first goes on for a short trial turn, in which it may come to wait for the branch itself.
  bool leaves_rivals_to_others() {
    if (is_turn_hurried) return false;
    is_on_trial_ = !is_on_trial_ && forks_exist && !demand.pays() && can_get_help();
    return is_on_trial_ || call_for_help();
  }

  static void park_waiter(ControlBlock& process, bool is_up_to_date) {
    kernel->release_region(process);
    if (!is_up_to_date) kernel->is_polling_due = kernel->is_doubting_due = true;
    if (process.is_notified) kernel->make_ready(process);
    kernel->set_waiting(process, true);
    // Nobody tells a branch or a future of its owner's mail.
    const Dependence dependence =
        process.number != 0 ? dependence_of(process.awaited.as<Cons>()) : Dependence::anything;
    if (dependence == Dependence::processes || process.is_listed) return;
    process.is_listed = true;
    if (dependence == Dependence::anything) {
      kernel->polled.push_back(&process);
    } else {
      kernel->doubtful.push_back(&process);
    }
  }

  ControlBlock* next(KernelLock& lock) {
    for (;;) {
      if (world_stop_wanted.load(std::memory_order_relaxed)) {
        lock.unlock();
        pause_if_asked();
        lock.lock();
      }
      if (kernel->is_finished) {
        if (is_first_ && !is_anyone_running()) return nullptr;
      } else if (ControlBlock* const process = take_ready()) {
        return process;
      } else if (find_more_work()) {
        continue;
      }
      is_turn_hurried = false;
      idle(worker_, lock, forks_exist && !kernel->is_finished && ask_for_work());
    }
  }

  ControlBlock* take_ready() {
    ControlBlock& main = *kernel->main;
    if (interrupt_pending.load(std::memory_order_relaxed)) {
      kernel->is_holding = true;
      if (main.state == State::blocked) main.state = State::ready;
    }
    const bool has_chores = work_ >= work_between_chores;
    if (has_chores) wake_due_processes();
    if (kernel->is_holding) {
      if (main.state == State::ready) return &main;
      if (main.state == State::running || main.wait == Wait::input) return nullptr;
    }
    while (!kernel->scheduler->is_empty()) {
      ControlBlock& process = kernel->scheduler->take();
      if (process.is_main()) kernel->is_main_queued = false;
      if (process.state != State::ready) continue;
      if (process.has_ended && !needs_last_turn(process)) {
        dispose(process);
        continue;
      }
      if (has_chores) work_ = 0;
      if (has_chores && !is_turn_hurried && !kernel->scheduler->is_empty()) call_for_help();
      return &process;
    }
    return nullptr;
  }

  // With the queue empty: tests conditions again, or tells the main process of a deadlock.
  static bool find_more_work() {
    if (kernel->is_holding && kernel->main->wait == Wait::input) return false;
    const bool is_quiet = !is_anyone_running();
    if (std::exchange(kernel->is_polling_due, false)) kernel->wake_polled();
    if (is_quiet && std::exchange(kernel->is_doubting_due, false)) {
      kernel->wake_doubtful(expects_events() ? 1 : kernel->doubtful.size());
    }
    if (!kernel->scheduler->is_empty() && !kernel->is_holding) return true;
    if (!is_quiet) return false;
    if (!kernel->scheduler->is_empty() || kernel->main->state == State::ready) return true;
    if (expects_events()) return false;
    kernel->is_deadlocked = true;
    kernel->make_ready(*kernel->main);
    return true;
  }

  static bool is_anyone_running() {
    return std::ranges::any_of(workers(),
                               [](const Worker& each) { return each.running != nullptr; });
  }

  // Gives notice to one running worker. Returns whether work is likely to come of it.
  static bool ask_for_work() {
    if (!is_anyone_running()) return false;
    demand.raise();
    for (Worker& worker : workers()) {
      if (worker.running == nullptr || worker.notice != 0) continue;
      worker.notice = demand.patience();
      worker.limits.load()->request_safepoint();
      break;
    }
    return demand.pays();
  }

  static bool can_start_worker() {
    return workers().size() < std::min(kernel->scheduler->workers(), most_workers_);
  }

  static bool can_get_help() {
    return can_start_worker() || std::ranges::any_of(workers(), &Worker::is_idle);
  }

  // Returns whether any is coming.
  static bool call_for_help() {
    const auto idle_one = std::ranges::find_if(workers(), &Worker::is_idle);
    if (idle_one != workers().end()) {
      idle_one->is_idle = false;
      if (std::none_of(idle_one, workers().end(), std::mem_fn(&Worker::is_idle))) demand.satisfy();
      ring(*idle_one);
      return true;
    }
    demand.satisfy();
    if (!can_start_worker()) return false;
    start_worker();
    return true;
  }

  static void start_worker() {
    if (!is_multithreaded) is_multithreaded = true;
    Worker& worker = add_worker();
    try {
      std::thread([&worker] {
        const arch::SignalStack signal_stack;
        worker.limits = &limits;
        enter_world();
        const gc::Mutator mutator;
        Dispatcher(worker).run();
      }).detach();
    } catch (const std::system_error&) {
      // The workers that there are can do everything, only more slowly.
      most_workers_ = 0;
    }
  }

  static inline unsigned most_workers_ = max_workers;

  Worker& worker_;
  const bool is_first_;
  std::int64_t work_ = 0;
  bool is_on_trial_ = false;
};

}  // namespace

Value run_main_process(Symbol library_function, std::span<const Value> arguments) {
  ControlBlock& main = *kernel->main;
  prepare_process(main, library_function, arguments);
  {
    const KernelLock lock;
    kernel->is_finished = false;
    kernel->make_ready(main);
  }
  Dispatcher(workers()[0]).run();
  const KernelLock lock;
  interrupt_pending = false;
  current_process = &main;
  end_descendants(main);
  kernel->release_region(main);
  kernel->set_waiting(main, false);
  main.region_depth = 0;
  main.state = State::blocked;
  main.changed();
  if (const auto status = kernel->exit_status) throw ExitRequest{*status};
  return result_of(main);
}

void hurry_turn() {
  is_turn_hurried = true;
  limits.quantum_left = std::min(limits.quantum_left, short_turn + extra_quantum(this_process()));
}

bool is_turn_over(ControlBlock& process) {
  if (process.must_yield || (interrupt_pending && !process.is_main())) return true;
  if (const std::int64_t notice = this_worker->notice.load(std::memory_order_relaxed)) {
    limits.quantum_left = std::min(limits.quantum_left, notice + extra_quantum(process));
  }
  if (limits.quantum_left > 0 || !kernel->is_counting) return false;
  if (!process.holds_region || kernel->scheduler->preempts_regions()) return true;
  process.is_overdue = true;
  limits.quantum_left = kernel->scheduler->quantum();
  // A future that was begun in the region is no part of it.
  return runs_future_in_line(process) && (process.wait = Wait::isolation, true);
}

}  // namespace fuda
