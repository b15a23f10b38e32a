// Steal-help evaluation. The home goes through a construct's branches from the left, and a future
// waits for its toucher to run it; a thief gets the oldest of what is pending.
//
// The paper's stealable stack is, for branches, the process's own frames, and for futures a queue.

#pragma once

#include "vm/parallel/futures.h"
#include "vm/parallel/strategy.h"

namespace fuda {

class StealHelpEvaluation : public Strategy {
 public:
  Plan plan(Rule rule) const override { return is_future(rule) ? Plan::apart : Plan::in_line; }
  void begin_future(ControlBlock& self, Future future) override;

  ControlBlock* schedule_oldest(ControlBlock& self) override;
  ControlBlock* schedule_all(ControlBlock& self) override;
  void schedule_futures(ControlBlock& self) override;

 protected:
  // Gives away something of the oldest pending construct.
  virtual ControlBlock* steal_from(ControlBlock& self, const ForkPoint& point);
};

}  // namespace fuda
