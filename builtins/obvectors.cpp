// Interning. Each function takes an obvector, or else uses the value of the variable of that name.

#include "builtins/obvectors.h"

#include "builtins/counts.h"
#include "builtins/text.h"
#include "vm/library_symbols.h"
#include "vm/lists.h"
#include "vm/symbols.h"
#include "vm/variables.h"

namespace fuda {
namespace {

Value standard_obvector() { return default_obvector(); }

SystemVariable obvector_variable("obvector", "The table in which the reader interns symbols.",
                                 standard_obvector);
SystemVariable default_variable("default-obvector", "The table that holds Fuda's own symbols.",
                                standard_obvector);

Vector or_current(std::optional<Vector> obvector) {
  return obvector ? *obvector : current_obvector();
}

Symbol find_or_enter(StringLike name, Vector obvector) {
  if (name.is<String>()) return intern(name.view(), obvector);
  if (const auto found = find_symbol(name.view(), obvector)) return *found;
  enter_symbol(name.as<Symbol>(), obvector);
  return name.as<Symbol>();
}

}  // namespace

Vector current_obvector() {
  const Value obvector = symbol_value(obvector_variable);
  if (obvector == marker::unbound) fail(Fault::unbound_variable, obvector_variable.get());
  return expect<Vector>(obvector);
}

BUILTIN("intern", "(intern name [obvector])",
        "The symbol of that name in obvector. If there is none it enters a new one, or name itself "
        "if that is a symbol.",
        [](StringLike name, std::optional<Vector> obvector) {
          return find_or_enter(name, or_current(obvector));
        });
BUILTIN("intern-soft", "(intern-soft name [obvector])",
        "A list of the symbol of that name in obvector, or nil if there is none.",
        [](StringLike name, std::optional<Vector> obvector) -> Value {
          const auto symbol = find_symbol(name.view(), or_current(obvector));
          return symbol ? list({*symbol}) : nil();
        });
BUILTIN("remob", "(remob symbol [obvector])",
        "Takes symbol out of obvector, so that the reader no longer finds it. Returns nil.",
        [](Symbol symbol, std::optional<Vector> obvector) {
          keep_for_library(symbol);
          remove_symbol(symbol, or_current(obvector));
        });
BUILTIN("oblist", "(oblist [obvector])", "A new list of the symbols in obvector.",
        [](std::optional<Vector> obvector) {
          ListBuilder symbols;
          for (const Value bucket : current_form(or_current(obvector)).elements()) {
            for (const Value symbol : elements(bucket)) symbols.add(symbol);
          }
          return symbols.finish();
        });

BUILTIN("getchar", "(getchar text index)",
        "The interned symbol whose name is the character of text at index.",
        [](StringLike text, Fixnum index) {
          return intern(text.view().substr(index_below(index, text.size()), 1), current_obvector());
        });

}  // namespace fuda
