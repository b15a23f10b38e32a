// The part of Fuda that is written in Lisp (lisp/README.md), embedded in the binary.

#pragma once

#include <optional>
#include <string>

#include "gc/symbol.h"

namespace fuda {

// Makes this Fuda's own definition of the name, and the programs' too unless it starts with %.
void define_original(Symbol name, Value definition);

// Gives each name its definition. Only a variable's text is read now.
void start_library();

struct LibraryEntry {
  enum class Sort { function, macro, special_form, variable };
  Sort sort;
  std::string usage;
  std::string help;
};

// How Fuda defines the name as an operator, in C++ or in Lisp; failing that, as a library variable.
std::optional<LibraryEntry> library_entry(Symbol name);
// The help text of a variable that the library defines.
std::optional<std::string> library_variable_help(Symbol name);

}  // namespace fuda
