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
#include "vm/process/process.h"

namespace fuda {

// The front end calls this for each variable that it sees bound.
void note_binding(Symbol name);

// Observes the names whose searches have asked for it. Call it at a safepoint.
void observe_requested_symbols();

// The process's entry for an observed name: its innermost cell, or the fixnum 0.
Value& innermost_cell(Process& process, Symbol observed);

// The process's present bindings, as a child inherits them. Their variables move to cells, which
// outlive the frames. The cost depends only on the frames that have run since the last call.
Value share_bindings(Process& process);

// The variable's value; it is an error if it has none.
Value bound_value(Symbol name);
[[noreturn]] void signal_unbound(Symbol name);

// Signals an error for nil and t.
void require_assignable(Symbol name);

}  // namespace fuda
