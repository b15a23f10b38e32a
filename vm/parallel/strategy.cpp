#include "vm/parallel/strategy.h"

#include <algorithm>

#include "vm/vm.h"

// Each row names a file of this folder, which defines the function make_NAME_strategy.
#define FUDA_STRATEGIES(STRATEGY) \
  STRATEGY(seq)                   \
  STRATEGY(etc)                   \
  STRATEGY(she)                   \
  STRATEGY(ltc)

namespace fuda {

#define FUDA_DECLARATION(name) std::unique_ptr<Strategy> make_##name##_strategy();
FUDA_STRATEGIES(FUDA_DECLARATION)
#undef FUDA_DECLARATION

std::span<const StrategyKind> strategy_kinds() {
#define FUDA_ROW(name) {#name, make_##name##_strategy},
  static constexpr StrategyKind kinds[] = {FUDA_STRATEGIES(FUDA_ROW)};
#undef FUDA_ROW
  return kinds;
}

Strategy& strategy() {
  static Strategy* const chosen =
      std::ranges::find(strategy_kinds(), vm_options().scheduler.strategy, &StrategyKind::name)
          ->make()
          .release();
  return *chosen;
}

}  // namespace fuda
