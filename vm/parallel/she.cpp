#include "vm/parallel/she.h"

namespace fuda {
namespace {

// Drops the futures at the front of the list that have been begun. Returns whether any is left.
bool drop_claimed(Value& futures) {
  while (futures != nil() && !is_unclaimed(futures.as<Cons>().car())) {
    futures = futures.as<Cons>().cdr();
  }
  return futures != nil();
}

bool has_pending_future(Task& task) {
  return drop_claimed(task.oldest_futures) || drop_claimed(task.newest_futures);
}

// There must be one.
void schedule_oldest_future(Task& task) {
  if (task.oldest_futures == nil()) {
    for (; drop_claimed(task.newest_futures);
         task.newest_futures = task.newest_futures.as<Cons>().cdr()) {
      task.oldest_futures = cons(task.newest_futures.as<Cons>().car(), task.oldest_futures);
    }
  }
  if (task.oldest_futures != nil())
    schedule_future(task.oldest_futures.as<Cons>().car().as<Future>());
}

}  // namespace

void StealHelpEvaluation::begin_future(ControlBlock& self, Future future) {
  Value& futures = task_of(self).newest_futures;
  drop_claimed(futures);
  futures = cons(future, futures);
}

// Nothing says whether the oldest future or the oldest branch is the older, so they take turns.
ControlBlock* StealHelpEvaluation::schedule_oldest(ControlBlock& self) {
  Task& task = task_of(self);
  const std::optional<ForkPoint> point = oldest_pending_fork(self);
  task.gives_future_next = !task.gives_future_next;
  if ((!point || task.gives_future_next) && has_pending_future(task)) {
    schedule_oldest_future(task);
    return nullptr;
  }
  return point ? steal_from(self, *point) : nullptr;
}

// A thief must work for the right process, so a future that the construct is in gets its own first.
ControlBlock* StealHelpEvaluation::steal_from(ControlBlock& self, const ForkPoint& point) {
  if (self.task->may_run_future_in_place) {
    if (ControlBlock* const innermost = detach_futures(self)) return innermost;
  }
  schedule_branches(self, point, Share::last);
  return nullptr;
}

ControlBlock* StealHelpEvaluation::schedule_all(ControlBlock& self) {
  schedule_futures(self);
  if (!oldest_pending_fork(self)) return nullptr;
  // The innermost frames come back here when they find that they must still wait.
  if (ControlBlock* const innermost = detach_futures(self)) return innermost;
  std::vector<ForkPoint> points;
  std::optional<Value> bindings;
  find_fork(self, [&](const ForkPoint& point) {
    if (point.is_pending()) points.push_back(point);
    return false;
  });
  // Nothing is collected, and so no limit is looked at, until each has its process.
  gc::require_room(points.size() * (sizeof(Group) + sizeof(ControlBlock)));
  for (const ForkPoint& point : points) {
    split(self, point, bindings = bindings_around(self, point, bindings));
  }
  for (auto point = points.rbegin(); point != points.rend(); ++point) {
    schedule_branches(self, *point, Share::all);
  }
  return nullptr;
}

void StealHelpEvaluation::schedule_futures(ControlBlock& self) {
  if (self.task == nullptr) return;
  while (has_pending_future(*self.task)) schedule_oldest_future(*self.task);
}

std::unique_ptr<Strategy> make_she_strategy() { return std::make_unique<StealHelpEvaluation>(); }

}  // namespace fuda
