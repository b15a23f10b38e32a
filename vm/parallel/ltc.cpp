// Lazy task creation. A future's body runs at once, in line, and what can be stolen is its
// continuation. Only then is there a future object. The other constructs are as in she.h.
//
// The continuation's frames stay with the process, which has the number, the locks and the
// branches; it is the body's frames that move to a new one.

#include "vm/parallel/she.h"

namespace fuda {
namespace {

class LazyTaskCreation final : public StealHelpEvaluation {
 public:
  Plan plan(Rule rule) const override {
    return rule == Rule::future ? Plan::in_line : StealHelpEvaluation::plan(rule);
  }

 private:
  ControlBlock* steal_from(ControlBlock& self, const ForkPoint& point) override {
    if (!point.is_future()) return StealHelpEvaluation::steal_from(self, point);
    return &detach_future(self, point);
  }
};

}  // namespace

std::unique_ptr<Strategy> make_ltc_strategy() { return std::make_unique<LazyTaskCreation>(); }

}  // namespace fuda
