// Forms that are compiled only when the program reaches them: macro calls, and calls of names that
// had no definition. A macro's expander thus runs once, as ordinary Lisp code, in the dynamic
// environment of its first evaluation. The frame then moves to code that has the expansion in
// place.
//
// Each function is for a builtin to call, and returns what the builtin should.

#pragma once

#include "vm/process/process.h"

namespace fuda {

// The process stands at a deferred form.
Value reach_deferred_form(Process& process);

// The running frame has expanded the deferred form at which its caller stands, using `definition`.
Value install_expansion(Process& process, Value expansion, Value definition);

// Evaluates the form in place of the call at which the process stands.
Value evaluate(Process& process, Value form);

}  // namespace fuda
