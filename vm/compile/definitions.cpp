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

void define_global(Symbol variable, Value value) {
  const Value definition = value.is<Procedure>() && !value.is<Closure>() ? value : marker::unbound;
  if (variable->procedure != marker::unbound) {
    define(variable, definition);
  } else {
    variable->definition = variable->procedure = definition;
  }
  gc::store(variable->value, value);
}

void assign_global(Symbol variable, Value value) {
  if (load_shared(variable->value) == marker::unbound) fail(Fault::unbound_variable, variable);
  if (variable->procedure != marker::unbound) define(variable, marker::unbound);
  gc::store(variable->value, value);
}

bool is_special_form(Symbol symbol) { return special_form(symbol->definition) != nullptr; }

}  // namespace fuda
