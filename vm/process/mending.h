// When something that compiled code relied on changes, new calls get new code. The frames that are
// running the old code are mended: moved to a variant with the same layout that relies on less.

#pragma once

#include "gc/symbol.h"
#include "vm/process/process.h"

namespace fuda {

// The name has just become observed. Each of its bindings moves from its slot to a cell.
void mend_for_observation(Symbol name);

// The name's definition is about to change. Frames that may call it move to careful code, and a
// call whose arguments are being evaluated keeps the function that it had.
void mend_for_redefinition(Symbol name);

// Those two need the world stopped. This one does not: it moves the variables of the process's own
// frames above that depth to cells.
void close_frames(Process& process, std::size_t depth);

}  // namespace fuda
