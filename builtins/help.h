// The texts of `help` and `apropos`, in either dialect.

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vm/library.h"

namespace fuda {

// The names that a dialect has now, and what each means.
struct Vocabulary {
  std::vector<Symbol> (*names)();
  std::vector<LibraryEntry> (*meanings)(Symbol name);
};

std::string help_on(const Vocabulary& vocabulary, Symbol name);
std::string names_containing(const Vocabulary& vocabulary, std::string_view part);

// builtins/pailisp/help.cpp has the rest.
extern const Vocabulary scheme_vocabulary;
// What to add to the report that a variable of Scheme is unbound. It may be empty.
std::string scheme_suggestion(Symbol variable);

}  // namespace fuda
