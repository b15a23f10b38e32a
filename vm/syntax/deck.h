// The notation of LISP 1.5 decks. A deck's symbols have upper-case names, and so meet none of
// UtiLisp's, except for the few that the VM itself gives out, such as nil.

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gc/symbol.h"
#include "vm/io/stream.h"

namespace fuda {

// Whether the program is a deck. The printer, and so every report, then uses this notation.
inline constinit bool runs_deck = false;

std::string upper_case(std::string_view text);

// The symbol that a deck means by this name, in any letter case.
Symbol deck_symbol(std::string_view name);

// As in 2.5 and 1.0E21.
std::string deck_flonum_text(double number);

// Skips blanks, commas, comments and surplus closing brackets. False at the end of the input.
bool find_deck_datum(Input& input);

// The next datum, or nothing at the end of the input. Lists are entered in the source map.
std::optional<Value> read_deck_datum(Stream stream);

}  // namespace fuda
