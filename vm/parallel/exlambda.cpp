#include "vm/parallel/exlambda.h"

#include "vm/lists.h"
#include "vm/parallel/forks.h"
#include "vm/process/kernel.h"

namespace fuda {
namespace {

Exclusion& exclusion_in(Value value) {
  return *static_cast<Exclusion*>(Pinned::from_value(value, Tag::object));
}

// A continuation can leave them in any order.
Value without_item(Value list, Value item) {
  ListBuilder before;
  for (; list.as<Cons>().car() != item; list = list.as<Cons>().cdr()) {
    before.add(list.as<Cons>().car());
  }
  return before.finish(list.as<Cons>().cdr());
}

}  // namespace

bool Exclusion::try_enter(ControlBlock& self) {
  Task& task = task_of(self);
  const Value locks = cons(to_value(), task.locks);
  const KernelLock lock;
  if (holder_ == &self) return ++depth_, true;
  const bool is_queued = task.queued_for == to_value();
  if (holder_ != nullptr || (!queue_.empty() && queue_.front() != &self)) {
    if (!is_queued) queue_.push_back(&self);
    task.queued_for = to_value();
    return false;
  }
  if (is_queued) queue_.pop_front();
  task.queued_for = nil();
  note_lock(self);
  task.locks = locks;
  holder_ = &self;
  depth_ = 1;
  return true;
}

void Exclusion::leave_queue(ControlBlock& self) {
  if (std::exchange(task_of(self).queued_for, nil()) == nil()) return;
  const KernelLock lock;
  queue_.remove(&self);
  pass_on();
}

void Exclusion::leave(ControlBlock& self) {
  const KernelLock lock;
  if (holder_ != &self || --depth_ > 0) return;
  self.task->locks = without_item(self.task->locks, to_value());
  holder_ = nullptr;
  pass_on();
}

void Exclusion::pass_on() {
  if (holder_ == nullptr && !queue_.empty()) kernel->rouse(*queue_.front());
}

void Exclusion::trace(gc::Visitor& visitor) {
  visitor.visit(holder_);
  for (const ControlBlock* waiter : queue_) visitor.visit(waiter);
}

void release_exlambdas(ControlBlock& process) {
  Task& task = *process.task;
  if (const Value awaited = std::exchange(task.queued_for, nil()); awaited != nil()) {
    exclusion_in(awaited).queue_.remove(&process);
    exclusion_in(awaited).pass_on();
  }
  for (; task.locks != nil(); task.locks = task.locks.as<Cons>().cdr()) {
    Exclusion& held = exclusion_in(task.locks.as<Cons>().car());
    held.holder_ = nullptr;
    held.pass_on();
  }
}

}  // namespace fuda
