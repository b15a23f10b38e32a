// The lock of an `exlambda`: re-entrant, and first come, first served.

#pragma once

#include <list>

#include "vm/parallel/task.h"

namespace fuda {

class Exclusion final : public Pinned {
 public:
  Exclusion() : Pinned(Kind::internal) {}

  // If it cannot be had yet, the process takes a place in the queue, and is roused at its turn.
  bool try_enter(ControlBlock& self);
  void leave_queue(ControlBlock& self);
  void leave(ControlBlock& self);

  void trace(gc::Visitor& visitor) override;

 private:
  friend void release_exlambdas(ControlBlock& process);
  void pass_on();

  // The kernel's lock guards these.
  ControlBlock* holder_ = nullptr;
  std::size_t depth_ = 0;
  std::list<ControlBlock*> queue_;
};

// For a process that has been ended. The kernel's lock is held.
void release_exlambdas(ControlBlock& process);

}  // namespace fuda
