// Non-local exits. Each returns marker::transferred, having sent the process to the exit's target
// or to the first clean-up on the way there. If there is no target, it signals an error.

#pragma once

#include "vm/compile/ir.h"
#include "vm/process/process.h"

namespace fuda {

Value throw_to(Process& process, Value tag, Value value);
// Leaves the innermost `prog` or `loop`.
Value leave_block(Process& process, NodeKind kind, Value value);
Value go_to(Process& process, Value tag);

// To the landing of `target` in the frame at that depth. With no target, the value is the result of
// the call at which that frame waits.
Value unwind(Process& process, std::size_t depth, const Node* target, Value value);

}  // namespace fuda
