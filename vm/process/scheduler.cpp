#include "vm/process/scheduler.h"

// Each row names a file of this folder, which defines the function make_NAME_scheduler.
#define FUDA_SCHEDULERS(SCHEDULER) \
  SCHEDULER(interleave)            \
  SCHEDULER(threads)

namespace fuda {

#define FUDA_DECLARATION(name) \
  std::unique_ptr<Scheduler> make_##name##_scheduler(const SchedulerOptions& options);
FUDA_SCHEDULERS(FUDA_DECLARATION)
#undef FUDA_DECLARATION

std::span<const SchedulerKind> scheduler_kinds() {
#define FUDA_ROW(name) {#name, make_##name##_scheduler},
  static constexpr SchedulerKind kinds[] = {FUDA_SCHEDULERS(FUDA_ROW)};
#undef FUDA_ROW
  return kinds;
}

}  // namespace fuda
