// The part of Fuda that is written in Lisp (lisp/README.md), embedded in the binary.

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gc/symbol.h"

namespace fuda {

// Makes this Fuda's own definition of the name, and the programs' too unless it starts with %.
void define_original(Symbol name, Value definition);

// Gives each name its definition. Only a variable's text is read now.
void start_library();
// The same for lisp/concurrent/, which only a deck needs. Returns the list of its names.
Value start_deck_library();

struct LibraryEntry {
  enum class Sort { function, macro, special_form, variable };
  Sort sort;
  std::string usage;
  std::string help;
  std::string_view file;  // That declares it.
};

// How Fuda defines the name as an operator, in C++ or in Lisp.
std::optional<LibraryEntry> operator_entry(Symbol name);
// The same for a variable.
std::optional<LibraryEntry> variable_entry(Symbol name);

}  // namespace fuda
