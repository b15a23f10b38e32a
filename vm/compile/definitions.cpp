// Giving a symbol a definition.

#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/native/native.h"
#include "vm/process/mending.h"
#include "vm/process/world.h"
#include "vm/variables.h"

namespace fuda {

namespace {

void set_definition(Symbol symbol, Value definition, Value procedure) {
  const auto store = [&] {
    gc::store(symbol->definition, definition);
    gc::store(symbol->procedure, procedure);
  };
  if (const CompilerLock lock; !has_users(symbol)) return store();
  const StoppedWorld stop(StoppedWorld::Otherwise::retry);
  mend_for_redefinition(symbol);
  store();
}

}  // namespace

void define(Symbol symbol, Value definition) {
  Value procedure = definition.is<Procedure>() ? definition : marker::unbound;
  if (is_lambda_expression(definition)) {
    procedure = Procedure::of(*make_pinned<Function>(Function::Source::lambda, symbol, definition));
  }
  set_definition(symbol, definition, procedure);
}

void define_global(Symbol variable, Value value) {
  const Value definition = value.is<Procedure>() && !value.is<Closure>() ? value : marker::unbound;
  if (definition != load_shared(variable->procedure))
    set_definition(variable, definition, definition);
  const CompilerLock lock;
  native::forget_users_of_global(variable);
  gc::store(variable->value, value);
}

void assign_global(Symbol variable, Value value) {
  if (load_shared(variable->value) == marker::unbound) fail(Fault::unbound_variable, variable);
  if (load_shared(variable->procedure) != marker::unbound) define(variable, marker::unbound);
  gc::store(variable->value, value);
}

bool is_special_form(Symbol symbol) {
  return special_form(load_shared(symbol->definition)) != nullptr;
}

}  // namespace fuda
