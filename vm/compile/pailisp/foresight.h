// A program that imports nothing sees Fuda's own keywords, such as `fork` and `cr`, unasked. If it
// defines a procedure of such a name, that wins even in the procedures that stand before it.

#pragma once

#include "vm/compile/ir.h"
#include "vm/compile/pailisp/scope.h"

namespace fuda::pailisp {

// Whether the binding is of such a keyword, and the file of the form defines it at its top level.
bool will_be_defined(const Binding& binding, const Origin* origin);

}  // namespace fuda::pailisp
