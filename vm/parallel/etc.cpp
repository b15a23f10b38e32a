// Eager task creation: every branch and every future gets a process as soon as it is met.

#include "vm/parallel/futures.h"
#include "vm/parallel/strategy.h"

namespace fuda {
namespace {

class EagerTaskCreation final : public Strategy {
 public:
  Plan plan(Rule rule) const override { return is_future(rule) ? Plan::apart : Plan::announced; }

  Value begin_fork(ControlBlock& self) override {
    const Frame frame(self);
    const ForkPoint point(self, frame, *frame.scopes());
    if (point.is_sequential()) return nil();
    schedule_branches(self, point, Share::all);
    return go_to_join(self, point);
  }

  void begin_future(ControlBlock& /*self*/, Future future) override { schedule_future(future); }
};

}  // namespace

std::unique_ptr<Strategy> make_etc_strategy() { return std::make_unique<EagerTaskCreation>(); }

}  // namespace fuda
