// The sequential strategy: each construct is its twin.

#include "vm/parallel/strategy.h"

namespace fuda {
namespace {

class Sequential final : public Strategy {
 public:
  // The twin of a `pdelay` waits to be touched, so nothing needs to begin it.
  Plan plan(Rule rule) const override {
    return rule == Rule::promise ? Plan::apart : Plan::sequential;
  }
};

}  // namespace

std::unique_ptr<Strategy> make_seq_strategy() { return std::make_unique<Sequential>(); }

}  // namespace fuda
