// When something that compiled code relied on changes, new calls get new code. The frames that are
// running the old code are mended: moved to a variant with the same layout that relies on less.

#pragma once

#include "gc/symbol.h"
#include "vm/process/process.h"

namespace fuda {

// The name has just become observed. Each of its bindings moves from its slot to a cell.
void mend_for_observation(Process& process, Symbol name);

// The name's definition is about to change. Frames that may call it move to careful code, and a
// call whose arguments are being evaluated keeps the function that it had.
void mend_for_redefinition(Process& process, Symbol name);

}  // namespace fuda
