// Giving a symbol a definition.

#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/process/mending.h"
#include "vm/variables.h"

namespace fuda {

void define(Symbol symbol, Value definition) {
  Value procedure = definition.is<Procedure>() ? definition : marker::unbound;
  if (is_lambda_expression(definition)) {
    procedure = Procedure::of(*make_pinned<Function>(Function::Source::lambda, symbol, definition));
  }
  mend_for_redefinition(*current_process, symbol);
  gc::store(symbol->definition, definition);
  symbol->procedure = procedure;
}

bool is_special_form(Symbol symbol) { return special_form(symbol->definition) != nullptr; }

}  // namespace fuda
