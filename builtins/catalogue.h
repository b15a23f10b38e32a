// The names that are defined, and what Fuda says about its own.

#pragma once

#include <vector>

#include "builtins/spelling.h"
#include "gc/symbol.h"
#include "vm/library.h"

namespace fuda {

// Whether the symbol names a function, a macro or a special form.
bool is_operator(Symbol symbol);
// Whether it has a global value, or is one of Fuda's variables.
bool is_variable(Symbol symbol);

// The operators and variables of the standard obvector, but for the library's own. In no order.
std::vector<Symbol> defined_symbols();

// Considers every other defined symbol that passes the test, and prefers the program's own.
NearestName nearest_name(Symbol misspelt, bool (*test)(Symbol));

std::string on_one_line(std::string_view text);

// Such as "special form".
const char* sort_name(LibraryEntry::Sort sort);

// Fuda's own meanings of the name: as an operator, then as a variable. Each help is one line.
std::vector<LibraryEntry> documentation_of(Symbol symbol);

}  // namespace fuda
