#include "vm/process/kernel.h"

#include "vm/parallel/forks.h"
#include "vm/process/world.h"

namespace fuda {

ControlBlock::~ControlBlock() { delete task; }

void ControlBlock::trace(gc::Visitor& visitor) {
  for (Value* field : {&name, &value, &mail, &watchers, &awaited}) visitor.visit(*field);
  visitor.visit(parent);
  if (task != nullptr) task->trace(visitor);
  Process::trace(visitor);
}

void Kernel::admit(ControlBlock& process) {
  process.live_index = static_cast<std::uint32_t>(live.size());
  live.push_back(&process);
  if (&process == main) return;
  ++started;
  has_company.store(true, std::memory_order_relaxed);
}

void Kernel::start_counting() {
  if (is_counting.load(std::memory_order_relaxed) || (live.size() == 1 && !forks_exist)) return;
  is_counting = true;
  limits.quantum_left = scheduler->quantum();
  request_safepoints();
}

void Kernel::make_ready(ControlBlock& process) {
  start_counting();
  enqueue(process);
}

void Kernel::enqueue(ControlBlock& process) {
  process.state = ControlBlock::State::ready;
  if (process.is_main()) {
    if (is_holding || is_main_queued) return;
    is_main_queued = true;
  }
  scheduler->add(process);
}

bool Kernel::wake(ControlBlock& process, Wait reason) {
  if (process.state != ControlBlock::State::blocked || process.wait != reason) return false;
  make_ready(process);
  return true;
}

void Kernel::rouse(ControlBlock& process) {
  if (process.state == ControlBlock::State::blocked) return make_ready(process);
  process.is_roused = true;
}

void Kernel::notify(ControlBlock& process) {
  if (!wake(process, Wait::condition)) process.is_notified = true;
}

void Kernel::notify_watchers(ControlBlock& process) {
  for (ControlBlock* subject : {&process, process.parent}) {
    if (subject == nullptr) continue;
    for (Value rest = std::exchange(subject->watchers, nil()); rest != nil();
         rest = rest.as<Cons>().cdr()) {
      notify(process_in(rest.as<Cons>().car()));
    }
  }
}

void Kernel::set_waiting(ControlBlock& process, bool is_waiting) {
  if (process.is_waiting == is_waiting || process.has_ended) return;
  store_shared(process.is_waiting, is_waiting);
  if (process.parent != nullptr) process.parent->waiting_children += is_waiting ? 1 : -1;
  notify_watchers(process);
}

void Kernel::wake_polled() {
  for (ControlBlock* process : polled) {
    process->is_listed = false;
    wake(*process, Wait::condition);
  }
  polled.clear();
}

void Kernel::wake_doubtful(std::size_t most) {
  for (; most > 0 && !doubtful.empty(); --most, doubtful.pop_front()) {
    doubtful.front()->is_listed = false;
    wake(*doubtful.front(), Wait::condition);
  }
}

bool Kernel::take_region(ControlBlock& process) {
  if (region_owner != nullptr && region_owner != &process) return false;
  region_owner = &process;
  process.holds_region = true;
  process.is_notified = false;
  process.tested_at = progress;
  return true;
}

// It passes straight to the first in the queue, so that a process in a loop cannot keep it.
void Kernel::release_region(ControlBlock& process) {
  process.holds_region = false;
  if (region_owner != &process) return;
  region_owner = nullptr;
  for (; region_owner == nullptr && !region_queue.empty(); region_queue.pop_front()) {
    if (wake(*region_queue.front(), Wait::region)) region_owner = region_queue.front();
  }
}

void Kernel::trace(gc::Visitor& visitor) {
  if (!visitor.is_full()) {
    // Any other process that has run since the last collection has said that it changed.
    for (const Worker& worker : workers()) visitor.rescan(worker.running);
    return;
  }
  const auto visit_all = [&visitor](const auto& processes) {
    for (const ControlBlock* process : processes) visitor.visit(process);
  };
  visit_all(live);
  visit_all(numbered);
  visit_all(region_queue);
  visit_all(polled);
  visit_all(doubtful);
  visit_all(readers);
  for (const auto& [time, process] : sleepers) visitor.visit(process);
}

}  // namespace fuda
