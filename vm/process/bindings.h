// Dynamic scope at lexical speed. A variable's name is in one of three states:
//
// - Never bound. No compiled code binds it, so a free reference reads the global value.
// - Unobserved. Its bindings are plain slots, which cost what a lexical variable does. A free
//   reference searches the frames' static maps.
// - Observed. Those searches have cost too much, so each binding is now a cell on the binding stack
//   and a free reference takes constant time.
//
// A program cannot tell the states apart, and a name only ever moves down this list.

#pragma once

#include "gc/symbol.h"
#include "vm/process/frame.h"

namespace fuda {

// The front end calls this for each variable that it sees bound.
void note_binding(Symbol name);

// Native code has written out so many frames, only so that they can be searched for the name.
void charge_detour(Symbol name, std::size_t frames);

// Observes the names whose searches have asked for it. Call it at a safepoint.
void observe_requested_symbols();

// The process's entry for an observed name: its innermost cell, or the fixnum 0.
Value& innermost_cell(Process& process, Symbol observed);

// The bindings of the frames up to that depth, as a child inherits them. Their variables move to
// cells, which outlive the frames. Frames below those that have run since the last call cost
// nothing.
Value share_bindings(Process& process, std::size_t depth);
// Those of the shared bindings that are around the scope of the node, in that frame.
Value bindings_outside(const Process& process, Value bindings, const Frame& frame,
                       const Node& node);
bool are_same_bindings(Value first, Value second);
// The name's cell among them, or nil.
Value shared_cell(Value bindings, Symbol name);

// The variable's value; it is an error if it has none.
Value bound_value(Symbol name);
[[noreturn]] void signal_unbound(Symbol name);

// Signals an error for nil and t.
void require_assignable(Symbol name);

}  // namespace fuda
