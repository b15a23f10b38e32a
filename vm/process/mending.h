// When something that compiled code relied on changes, new calls get new code. The frames that are
// running the old code are mended: moved to a variant with the same layout that relies on less.

#pragma once

#include "gc/symbol.h"
#include "vm/process/frame.h"

namespace fuda {

// The name has just become observed. Each of its bindings moves from its slot to a cell.
void mend_for_observation(Symbol name);

// The name's definition is about to change. Frames that may call it move to careful code, and a
// call whose arguments are being evaluated keeps the function that it had.
void mend_for_redefinition(Symbol name);

// Those two need the world stopped. The rest are for the process's own frames, and do not.

// Moves to cells the variables of the frames above `floor` and up to `ceiling`.
void close_frames(Process& process, std::size_t floor, std::size_t ceiling);

// Moves a frame whose variables are in cells to code that expects its constructs to be split.
void split_frame(Process& process, Frame frame);

}  // namespace fuda
