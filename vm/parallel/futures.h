// Making, running and determining futures. vm/future.h has the object.

#pragma once

#include "vm/parallel/forks.h"

namespace fuda {

// What a future needs in order to run: the contents of its work field.
class FutureBody : public Vector {
 public:
  enum Field { future_field, frames_field, bindings_field, state_field, owner_field };
  Future future() const { return at(future_field).as<Future>(); }
  Value frames() const { return at(frames_field); }
  Heritage heritage() const;
};

// Call it before making any future, while the process stands at a site and C++ holds no values.
void start_touching();

// A future for the construct at which the process stands.
Future make_future(ControlBlock& self);

// The collector puts the value of a future in its place, so these two take any object.

// Whether it is a future with neither a value nor a failure.
inline bool is_open_future(Value object) {
  return object.is<Future>() && object.as<Future>().value() == marker::unbound &&
         object.as<Future>().at(Future::failure_field) == nil();
}
// Whether it is one whose body is yet to be begun.
inline bool is_unclaimed(Value object) {
  return object.is<Future>() && object.as<Future>().at(Future::work_field) != nil();
}

// Gives it a process, unless it has been begun. Returns whether it did.
bool schedule_future(Future future);

// For a toucher. Gives the body if it is to run it in place, and otherwise sees that another
// process does and gives nil.
Value claim_future(ControlBlock& self, Future future);

// Does nothing unless the object is an open future. It is an error if the value stands for that.
void determine(Value object, Value value);
// The kernel's lock is held.
void fail_future(Future future, Value failure);
// Gives the future's failure, or else stops the process until something has happened to it.
Value await_future(ControlBlock& self, Future future, Value description);

// The futures that run in line, on the stacks of the process that made or touched them.

bool runs_future_in_line(ControlBlock& process);
// The process has stopped. Each gives the new process that has its innermost frames, which has been
// admitted but is not yet ready; the last two give null if there is none.
ControlBlock& detach_future(ControlBlock& process, const ForkPoint& point);
ControlBlock* detach_innermost_future(ControlBlock& process);
ControlBlock* detach_futures(ControlBlock& process);
// Frames move by way of the heap, so a body that is growing deep moves while they still fit there.
ControlBlock* detach_deep_future(ControlBlock& process);

}  // namespace fuda
