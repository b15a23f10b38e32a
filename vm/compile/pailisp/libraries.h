// Libraries, and the other forms that choose which code there is: `include` and `cond-expand`.
//
// Defining a library expands it. Running it is left to steps, since no Lisp code can run here: a
// step is a procedure of no arguments, or a library whose own steps must be run if they have not.

#pragma once

#include <string>
#include <vector>

#include "vm/compile/pailisp/expander.h"

namespace fuda::pailisp {

// The folders in which the library (a b) may be the file a/b.sld.
std::vector<std::string>& library_path();

// `parts` are the name and the declarations.
void define_library(Forms parts, const Origin* origin);

// Binds the names of an import set. Returns the library that they come from, as a step.
Value import_set(Environment& environment, Value set, const Origin* origin);

// The steps of a library that have not been run. They count as run from now on.
Value take_library_steps(Value library);

std::vector<Value> included_forms(Forms files, const Origin* origin, bool folds_case);
std::vector<Value> chosen_forms(Forms clauses, const Origin* origin);

// What `cond-expand` can test for.
std::vector<std::string> features();

}  // namespace fuda::pailisp
