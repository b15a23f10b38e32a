#include "vm/compile/function.h"

#include "vm/compile/analyzer.h"
#include "vm/lists.h"
#include "vm/names.h"

namespace fuda {

Code& Function::code() {
  if (Code* const known = load_shared(code_)) return *known;
  const CompilerLock lock;
  if (unit_ == nullptr || !unit_->is_current()) {
    Unit* const unit = make_pinned<Unit>(this);
    analyze(*unit);
    unit_ = unit;
  }
  store_shared(code_, &unit_->latest_code());
  return *code_;
}

void Function::analyze(Unit& unit) { Analyzer(unit).analyze_function(); }

void Function::trace(gc::Visitor& visitor) {
  ProcedureRecord::trace(visitor);
  visitor.visit(source_);
  visitor.visit(unit_);
  visitor.visit(code_);
  for (const Instruction* entry : quick_entries) {
    if (entry != unlinked_entry()) visitor.visit(entry->site().code);
  }
}

bool is_lambda_expression(Value value) {
  return value.is<Cons>() && touched(value.as<Cons>().car()) == symbols::lambda.get() &&
         touched(value.as<Cons>().cdr()).is<Cons>();
}

bool is_predefined(Value definition) {
  if (!definition.is<Procedure>()) return false;
  const ProcedureRecord* const record = definition.as<Procedure>().get();
  return record->kind() == Kind::builtin || static_cast<const Function*>(record)->is_library();
}

bool is_macro(Value definition) {
  return definition.is<Cons>() && definition.as<Cons>().car() == symbols::macro.get();
}

Value make_expander(Value pattern, Value body) {
  // Programs know a defmacro by this parameter, which the manual names.
  const Symbol arguments = intern("@");
  const Value misfit =
      list({symbols::fail.get()->original, list({symbols::quote, symbols::argument_type}),
            arguments, String::make("the macro's arguments {} do not fit its pattern")});
  return list({symbols::lambda, list({arguments}),
               list({symbols::match, arguments, cons(pattern, body), list({t(), misfit})})});
}

bool is_public(const ProcedureRecord& procedure) {
  const Value name = procedure.name();
  return name.is<Symbol>() && !name.as<Symbol>().name().view().starts_with('%');
}

}  // namespace fuda
