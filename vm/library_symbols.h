// A library function is read at its first call, when the program may have removed or renamed some
// of Fuda's own symbols. Their old names still mean them to the library.

#pragma once

#include <string_view>

#include "gc/symbol.h"

namespace fuda {

// Call it before a symbol leaves its table or changes its name.
void keep_for_library(Symbol symbol);

Symbol library_symbol(std::string_view name);

}  // namespace fuda
