#include "vm/parallel/futures.h"

#include "vm/compile/unit.h"
#include "vm/interp/dispatch.h"
#include "vm/interp/unwind.h"
#include "vm/native/native.h"
#include "vm/parallel/strategy.h"
#include "vm/process/bindings.h"
#include "vm/process/kernel.h"
#include "vm/process/regions.h"
#include "vm/process/world.h"

namespace fuda {
namespace {

// Sets the field if it holds what is expected.
bool replace_field(Value& field, Value expected, Value value) {
  if (load_shared(field) != expected) return false;
  if (gc::must_remember(field, value)) gc::remember(field);
  if (!is_multithreaded) return field = value, true;
  Word bits = expected.bits();
  return __atomic_compare_exchange_n(reinterpret_cast<Word*>(&field), &bits, value.bits(), false,
                                     __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
}

// A waiter adds itself and then reads the value, and `determine` does the opposite, so at least one
// of them sees what the other has done.
Value read_in_order(const Value& field) {
  return Value::from_bits(__atomic_load_n(reinterpret_cast<const Word*>(&field), __ATOMIC_SEQ_CST));
}

void rouse_waiters(Future future) {
  for (Value rest = future.at(Future::waiters_field); rest != nil(); rest = rest.as<Cons>().cdr()) {
    kernel->rouse(process_in(rest.as<Cons>().car()));
  }
  future.set(Future::waiters_field, nil());
}

std::optional<FutureBody> take_body(Future future) {
  const Value body = future.at(Future::work_field);
  if (body == nil() || !replace_field(future.field(Future::work_field), body, nil())) return {};
  return body.as<FutureBody>();
}

void schedule_body(FutureBody body) {
  ControlBlock& task = make_future_task(body.heritage(), body.future(), body.frames());
  const KernelLock lock;
  launch(task);
}

// The new process takes over what the innermost frames were in the middle of.
ControlBlock& move_out(ControlBlock& process, const ForkPoint& point, Value bindings) {
  const Heritage heritage{bindings, point.state(), task_of(process).owner};
  // The library's `%run-in-place` has the future as its parameter.
  const Value touched = point.fork().rule == Rule::in_place ? point.frame().slots()[1] : nil();
  const Future future = touched.is<Future>() ? touched.as<Future>() : Future::make(nil());
  ControlBlock& task = make_future_task(heritage, future, lift_frames(process, point));
  task.dynamic_state = std::exchange(process.dynamic_state, heritage.state);
  task.last_error = std::move(process.last_error);
  if (process.depth() <= process.exhaustion_depth) {
    task.reserves = process.reserves;
    process.close_reserves();
  }
  land(process, point.fork(), future);
  process.wait = Wait::turn;
  const KernelLock lock;
  admit(task);
  return task;
}

}  // namespace

Heritage FutureBody::heritage() const {
  return {at(bindings_field), at(state_field), &process_in(at(owner_field))};
}

void start_touching() {
  if (futures_exist) return;
  const StoppedWorld stop(StoppedWorld::Otherwise::wait);
  if (std::exchange(futures_exist, true)) return;
  const CompilerLock lock;
  native::forget_all();
  Code::for_each(choose_handlers);
}

Future make_future(ControlBlock& self) {
  start_touching();
  const Value bindings = share_bindings(self, self.depth());
  const Future future = Future::make(nil());
  const Value fields[] = {future, branch_frames(Frame(self), *self.pc->site().node->operands[0]),
                          bindings, self.dynamic_state, task_of(self).owner->to_value()};
  future.field(Future::work_field) = Vector::of(fields);
  return future;
}

bool schedule_future(Future future) {
  const std::optional<FutureBody> body = take_body(future);
  if (body) schedule_body(*body);
  return body.has_value();
}

Value claim_future(ControlBlock& self, Future future) {
  const std::optional<FutureBody> body = take_body(future);
  if (!body) return nil();
  const Heritage heritage = body->heritage();
  Task& task = task_of(self);
  // The frames below would show through, and a wait gives up the region.
  if (heritage.owner != task.owner || holds_locks(self) ||
      !are_same_bindings(heritage.bindings, share_bindings(self, self.depth()))) {
    schedule_body(*body);
    return nil();
  }
  task.may_run_future_in_place = true;
  return *body;
}

void determine(Value object, Value value) {
  if (!is_open_future(object)) return;
  const auto future = object.as<Future>();
  // Chains grow one at a time, so that two cannot close a circle.
  std::optional<KernelLock> lock;
  if (value.is<Future>()) {
    lock.emplace();
    value = followed(value);
    if (value == future) fail(Fault::argument_type, nil(), "a future cannot be its own value");
    if (value.is<Future>()) future.set(Future::chain_field, Fixnum(1));
  }
  if (!replace_field(future.field(Future::value_field), marker::unbound, value)) return;
  future.set(Future::work_field, nil());
  if (read_in_order(future.field(Future::waiters_field)) == nil()) return;
  if (!lock) lock.emplace();
  rouse_waiters(future);
}

void fail_future(Future future, Value failure) {
  future.set(Future::failure_field, failure);
  rouse_waiters(future);
}

Value await_future(ControlBlock& self, Future future, Value description) {
  const KernelLock lock;
  if (future.at(Future::failure_field) != nil()) return future.at(Future::failure_field);
  const Value waiters = future.at(Future::waiters_field);
  if (waiters == nil() || waiters.as<Cons>().car() != self.to_value()) {
    replace_field(future.field(Future::waiters_field), waiters, cons(self.to_value(), waiters));
  }
  if (read_in_order(future.field(Future::value_field)) != marker::unbound) return nil();
  return stop_for(Wait::event, description);
}

bool runs_future_in_line(ControlBlock& process) {
  if (!forks_exist.load(std::memory_order_relaxed)) return false;
  Task& task = task_of(process);
  if (!task.may_run_future_in_place && strategy().plan(Rule::future) != Plan::in_line) return false;
  if (find_fork(process, [](const ForkPoint& point) { return point.is_future(); })) return true;
  task.may_run_future_in_place = false;
  // This marks what it can, so that the next search is short.
  oldest_pending_fork(process);
  return false;
}

ControlBlock& detach_future(ControlBlock& process, const ForkPoint& point) {
  start_touching();
  ControlBlock& task = move_out(process, point, bindings_around(process, point));
  task.task->may_run_future_in_place = process.task->may_run_future_in_place;
  return task;
}

ControlBlock* detach_innermost_future(ControlBlock& process) {
  std::optional<ForkPoint> innermost;
  find_fork(process, [&innermost](const ForkPoint& point) {
    if (point.is_future()) innermost = point;
    return point.is_future();
  });
  return innermost ? &detach_future(process, *innermost) : nullptr;
}

ControlBlock* detach_deep_future(ControlBlock& process) {
  constexpr std::ptrdiff_t deep_slots = 8192;
  if (process.arguments.size() < deep_slots || !runs_future_in_line(process)) return nullptr;
  std::optional<ForkPoint> deep;
  const Value* top = process.frame();
  find_fork(process, [&](const ForkPoint& point) {
    if (!point.is_future()) return false;
    const Value* const bottom = point.frame().slots();
    if (std::exchange(top, bottom) - bottom >= deep_slots) deep = point;
    return deep.has_value();
  });
  return deep ? &detach_future(process, *deep) : nullptr;
}

ControlBlock* detach_futures(ControlBlock& process) {
  if (!runs_future_in_line(process)) return nullptr;
  start_touching();
  std::vector<ForkPoint> futures;
  find_fork(process, [&futures](const ForkPoint& point) {
    if (point.is_future()) futures.push_back(point);
    return false;
  });
  ControlBlock* innermost = nullptr;
  std::optional<Value> bindings;
  for (const ForkPoint& point : futures) {
    bindings = bindings_around(process, point, bindings);
    ControlBlock& task = move_out(process, point, *bindings);
    const KernelLock lock;
    innermost == nullptr ? void(innermost = &task) : kernel->make_ready(task);
  }
  process.task->may_run_future_in_place = false;
  return innermost;
}

}  // namespace fuda
