// Non-local exits. Each returns marker::transferred, having sent the process to the exit's target
// or to the first clean-up or boundary (vm/parallel/exits.h) on the way there. If there is no
// target, it signals an error.

#pragma once

#include "vm/compile/ir.h"
#include "vm/interp/code.h"
#include "vm/process/process.h"

namespace fuda {

Value throw_to(Process& process, Value tag, Value value);
// Leaves the innermost `prog` or `loop`.
Value leave_block(Process& process, NodeKind kind, Value value);
Value go_to(Process& process, Value tag);

// To the landing of `target` in the frame at that depth. With no target, the value is the result of
// the call at which that frame waits.
Value unwind(Process& process, std::size_t depth, const Node* target, Value value);

// For a target that is in no frame.
constexpr Node nowhere_node() { return {.kind = NodeKind::branch, .value = {}, .operands = {}}; }
// The target of a continuation's invocation, which `arrive` (vm/continuation.h) then completes.
inline constinit const Node continuation_exit = nowhere_node();

// The steps of `unwind`, for the running frame.

// Leaves the scopes inside `stop`. Returns whether the process has been sent elsewhere on the way.
bool leave_scopes(Process& process, ScopeId stop, std::size_t depth, const Node* target,
                  Value value);
// Takes the scope's entry, if it has one, off its stack.
void undo(Process& process, const Scope& scope);
Value land(Process& process, const Node& target, Value value);

}  // namespace fuda
