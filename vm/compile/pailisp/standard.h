// Fuda's own Scheme: the primitive syntax, the primitives, and lisp/pailisp/ embedded in the
// binary. Starting only lists their names. A definition is read and expanded when it is first used.

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vm/compile/pailisp/scope.h"
#include "vm/library.h"

namespace fuda::pailisp {

// The one environment that all of it shares.
Environment& system_environment();
// That of the program, and of the REPL.
Environment& interaction_environment();

// The first time, a list of the steps that give the library's variables their values; then nil.
Value take_start_steps();

// The value of a variable of that environment; marker::unbound if it has none.
Value standard_value(std::string_view name);
// A name that means what this one does there, wherever it is put.
Value standard_keyword(std::string_view name);
// For `Environment::introduce`. Nothing if the library does not define the name.
std::optional<Meaning> make_standard_meaning(Symbol name);

// Whether some standard library exports the name.
bool is_standard_export(Symbol name);
// Whether (fuda) does.
bool is_fudas_own(Symbol name);
// What a standard library, such as "(scheme base)", exports. Empty if there is no such library.
std::vector<std::string_view> standard_exports(std::string_view library);
// What any of them does, in the order of definition.
std::vector<std::string_view> all_standard_exports();

struct StandardEntry : LibraryEntry {
  std::string_view libraries;
};
// How Fuda defines an exported name.
std::optional<StandardEntry> standard_entry(std::string_view name);

struct StandardDefinition {
  Value expression;  // A `lambda` form for a procedure, and the transformer for a macro.
  std::string help;
};
StandardDefinition read_standard_definition(std::string_view text);

inline constexpr std::string_view accessor_names =
    "car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr "
    "caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar "
    "cddddr";

std::vector<std::string_view> words_of(std::string_view text);

}  // namespace fuda::pailisp
