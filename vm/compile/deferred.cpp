#include "vm/compile/deferred.h"

#include "vm/compile/analyzer.h"
#include "vm/compile/function_cache.h"
#include "vm/interp/calls.h"
#include "vm/names.h"
#include "vm/process/bindings.h"

namespace fuda {
namespace {

// What each visit to a deferred form adds to Unit::credit.
constexpr std::int64_t credit_per_visit = 100;

// Generating a function again for each of its macro calls would take quadratic time. So once a
// large function has used up its credit, an expansion goes to `eval` until more has built up.
bool can_compile_in(Unit& unit, const Node& deferred) {
  if (deferred.number <= unit.compiled_expansions) return true;
  unit.credit += credit_per_visit;
  // `eval` could not see the private variables of library code.
  if (unit.credit < 0 && !unit.function->is_library()) return false;
  unit.credit -= static_cast<std::int64_t>(unit.node_count());
  unit.compiled_expansions = unit.expansions;
  unit.retire_code();
  return true;
}

Value run_expansion(Process& process) {
  const Site& site = process.pc->site();
  Unit& unit = *site.code->unit;
  if (!can_compile_in(unit, *site.node)) return evaluate(process, site.node->value);
  Variant variant = site.code->variant;
  variant.expansions = unit.compiled_expansions;
  const Code& code = unit.code(variant);
  process.ensure_slots(code.frame_slots);
  process.pc = code.at(code.landing(site.node).offset);
  return marker::transferred;
}

Value analyze_and_run(Process& process, Value expansion) {
  const Site& site = process.pc->site();
  Analyzer(*site.code->unit, site.node->depth)
      .analyze_expansion(const_cast<Node&>(*site.node), expansion);
  return run_expansion(process);
}

}  // namespace

Value reach_deferred_form(Process& process) {
  const CompilerLock lock;
  const Site& site = process.pc->site();
  if (site.node->number != 0) return run_expansion(process);
  const Cons form = site.node->value.as<Cons>();
  // The program may have altered the form since it was analysed.
  if (!form.car().is<Symbol>()) return analyze_and_run(process, form);
  const Symbol name = form.car().as<Symbol>();
  const Value definition =
      site.code->unit->function->is_library() ? name->original : name->definition;
  if (definition == marker::unbound) {
    throw LispError{Fault::undefined_function, name, "", std::nullopt, form.cdr()};
  }
  if (is_macro(definition)) {
    Value expander = definition.as<Cons>().cdr();
    if (is_lambda_expression(expander)) {
      expander = Procedure::of(function_for_lambda(expander.as<Cons>(), name));
    }
    return call_above(process, symbols::expand, {expander, form.cdr(), definition});
  }
  if (!definition.is<Procedure>() && special_form(definition) == nullptr) resolve_function(name);
  return analyze_and_run(process, form);
}

Value install_expansion(Process& process, Value expansion, Value definition) {
  const CompilerLock lock;
  // What an expander does to lists is no side effect of a `ccr` condition that uses the macro.
  has_altered_list = false;
  process.pop_frame();
  const Site& site = process.pc->site();
  // The expander may have reached the same form itself.
  if (site.node->number != 0) return run_expansion(process);
  const Value name = site.node->value.as<Cons>().car();
  Unit& unit = *site.code->unit;
  if (!unit.function->is_library() && name.is<Symbol>()) {
    unit.assume({Assumption::Kind::definition, name, definition});
  }
  return analyze_and_run(process, expansion);
}

Value evaluate(Process& process, Value form) {
  if (form.is<Symbol>()) return bound_value(form.as<Symbol>());
  if (!form.is<Cons>()) return form;
  return call_above(process, function_for_form(form.as<Cons>()));
}

}  // namespace fuda
