#include "vm/compile/pailisp/expander.h"

#include <sys/resource.h>

#include <algorithm>
#include <bit>

#include "vm/compile/pailisp/foresight.h"
#include "vm/compile/pailisp/standard.h"
#include "vm/compile/pailisp/syntax_rules.h"
#include "vm/lists.h"
#include "vm/symbols.h"

namespace fuda::pailisp {
namespace {

// Nothing is collected during an expansion, so one that never ends has to be stopped.
constexpr std::size_t most_rewritings = 100'000;

rlim_t levels_in_c_stack() {
  constexpr rlim_t bytes_per_level = 2048;
  rlimit stack{};
  return getrlimit(RLIMIT_STACK, &stack) == 0 ? stack.rlim_cur / bytes_per_level : RLIM_INFINITY;
}

}  // namespace

void syntax_error(const Origin* origin, Value culprit, std::string_view cause) {
  LispError error{Fault::function, strip_identifiers(culprit), std::string(cause),
                  position_of(culprit), nil()};
  if (origin != nullptr && is_name(origin->form.as<Cons>().car())) {
    error.place = symbol_of(origin->form.as<Cons>().car());
  }
  for (; origin != nullptr && !error.position; origin = origin->outer) {
    error.position = position_of(origin->form);
  }
  throw LispError(error);
}

Level::Level(const Origin* origin) {
  static const rlim_t most = std::min<rlim_t>(limit, levels_in_c_stack());
  if (depth_ == most) {
    syntax_error(origin, nil(), "the code is nested more than " + std::to_string(most) + " deep");
  }
  ++depth_;
}

Measure measure(Value list, const Origin* origin) {
  std::size_t count = 0;
  for (Value landmark = nil(); list.is<Cons>(); list = list.as<Cons>().cdr()) {
    if (list == landmark) syntax_error(origin, nil(), "the form is a cyclic list");
    if (std::has_single_bit(++count)) landmark = list;
  }
  return {count, list};
}

std::pair<std::vector<Value>, Value> split_dotted(Value list, const Origin* origin) {
  const auto [count, end] = measure(list, origin);
  std::vector<Value> items;
  items.reserve(count);
  for (const Value item : elements(list)) items.push_back(item);
  return {std::move(items), end};
}

std::vector<Value> split(Value list, const Origin* origin) {
  auto [items, end] = split_dotted(list, origin);
  if (end != nil()) syntax_error(origin, list, "expected a list, got {}");
  return std::move(items);
}

Expander::Expander(Environment& environment, Value library_name)
    : tree_(*make_pinned<Tree>(environment.view == Environment::View::system)),
      scope_(&environment),
      library_name_(library_name) {}

Lambda& Expander::outermost_lambda(Value form) {
  Lambda& lambda = *expression(form)->lambda;
  find_closures(lambda);
  return lambda;
}

// Makes the keyword a variable, if the program is going to.
bool Expander::yield_to_definition(Value name, const Binding& binding) {
  const bool yields =
      name.is<Symbol>() && !scope_->is_top_level() && will_be_defined(binding, origin_);
  if (yields) scope_->environment().define(name);
  return yields;
}

const SyntaxForm* Expander::expand_head(Value& form) {
  for (std::size_t count = 0; form.is<Cons>(); ++count) {
    enter(form);
    const Value head = form.as<Cons>().car();
    if (!is_name(head)) break;
    const Binding& binding = resolve(head);
    const Meaning meaning = binding.meaning;
    if (meaning.macro() == nullptr) return meaning.form();
    if (yield_to_definition(head, binding)) break;
    if (count == most_rewritings) fail(nil(), "the expansion of the macro does not end");
    check_interrupt();
    has_renamed_ = true;
    form = meaning.macro()->expand(form.as<Cons>(), *scope_, origin_);
  }
  return nullptr;
}

Expr* Expander::expression(Value form) {
  const Nesting nesting(*this);
  const Level level(origin_);
  if (const SyntaxForm* const syntax = expand_head(form)) {
    if (syntax->splice != nullptr) {
      return sequence(syntax->splice(parts_of(form, *syntax), origin_));
    }
    if (syntax->expand == nullptr) fail(form, "{} cannot stand where an expression is wanted");
    return syntax->expand(*this, parts_of(form, *syntax));
  }
  if (form.is<Cons>()) return application(expressions(split(form)));
  if (is_name(form)) return variable(form);
  if (form == nil()) fail(form, "() is not an expression; the empty list is '()");
  return constant(datum(form));
}

Expr* Expander::variable(Value name) {
  Binding& binding = resolve(name);
  if (binding.meaning.macro() != nullptr) yield_to_definition(name, binding);
  if (Variable* const local = binding.meaning.local()) return reference(local);
  if (!binding.meaning.is_global()) fail(name, "{} is syntax, and has no value");
  Expr* const result = make(ExprKind::global);
  result->value = global_of(binding);
  return result;
}

Expr* Expander::application(Exprs operands) {
  if (Expr* const parallel = call_with_stealable(*this, operands)) return parallel;
  const Lambda* const callee = operands[0]->lambda;
  if (callee == nullptr || !callee->takes_exactly(operands.size() - 1)) {
    return make(ExprKind::call, std::move(operands));
  }
  operands.erase(operands.begin());
  return parallel_block(callee->parameters, std::move(operands), callee->body);
}

Exprs Expander::expressions(Forms forms) {
  Exprs results;
  results.reserve(forms.size());
  for (const Value form : forms) results.push_back(expression(form));
  return results;
}

Expr* Expander::sequence(Forms forms) {
  if (forms.empty()) return unspecified();
  Exprs effects = expressions(forms.first(forms.size() - 1));
  return block(std::vector<Variable*>(forms.size() - 1), std::move(effects),
               expression(forms.back()));
}

Expr* Expander::named(Value form, Value name) {
  Expr* const value = expression(form);
  give_name(*value, name);
  return value;
}

// The procedures inside a definition of Fuda's library go by the definition's name.
void Expander::give_name(Expr& value, Value name) const {
  if (value.lambda != nullptr && library_name_ == nil()) value.lambda->name = symbol_of(name);
}

std::vector<Value> Expander::parts_of(Value form, const SyntaxForm& syntax) const {
  auto [parts, end] = split_dotted(form.as<Cons>().cdr(), origin_);
  if (end != nil() || parts.size() < syntax.least || parts.size() > syntax.most) {
    fail(form, "expected " + std::string(syntax.usage) + ", got {}");
  }
  return std::move(parts);
}

Formals Expander::formals(Value list) const {
  auto [names, rest] = split_dotted(list, origin_);
  if (rest != nil()) names.push_back(rest);
  return {std::move(names), rest != nil()};
}

bool Expander::is_keyword(Value value, std::string_view keyword) {
  if (!is_name(value)) return false;
  const Binding& binding = resolve(value);
  if (binding.state == Binding::State::mentioned) return spelling_of(value) == keyword;
  return binding.meaning.form() != nullptr && binding.meaning.form()->name == keyword;
}

Variable* Expander::declare(Value name, bool may_hide) {
  if (!is_name(name)) fail(name, "expected a name for a variable, got {}");
  Scope& home = scope_->home();
  if (!may_hide && home.find(name) != nullptr) fail(name, "{} is bound twice");
  Variable* const variable = tree_.add(&Tree::variables, {symbol_of(name)});
  home.bind(name, Meaning(*variable));
  return variable;
}

std::vector<Variable*> Expander::declare_all(Forms names) {
  std::vector<Variable*> variables;
  for (const Value name : names) variables.push_back(declare(name));
  return variables;
}

Meaning Expander::transformer(Value form) {
  const Nesting nesting(*this);
  const SyntaxForm* const syntax = expand_head(form);
  if (syntax != nullptr && syntax->name == "syntax-rules") {
    return Meaning(*make_pinned<Macro>(form.as<Cons>().cdr(), *scope_, origin_));
  }
  if (is_name(form)) {
    const Meaning meaning = resolve(form).meaning;
    if (meaning.macro() != nullptr || meaning.form() != nullptr) return meaning;
  }
  fail(form, "expected (syntax-rules (literal...) rule...), got {}");
}

void Expander::bind_macros(Value bindings, bool is_recursive, bool is_transparent) {
  Scope* const inner = make_pinned<Scope>(*scope_, is_transparent);
  if (is_recursive) scope_ = inner;
  for (const Value binding : split(bindings)) {
    const std::vector<Value> parts = split(binding);
    if (parts.size() != 2 || !is_name(parts[0])) {
      fail(binding, "expected (keyword transformer), got {}");
    }
    inner->bind(parts[0], transformer(parts[1]));
  }
  scope_ = inner;
}

Expr* Expander::make(ExprKind kind, Exprs operands) {
  return tree_.add(&Tree::expressions,
                   {.kind = kind, .origin = origin_, .operands = std::move(operands)});
}

Expr* Expander::constant(Value value) {
  Expr* const result = make(ExprKind::constant);
  result->value = value;
  return result;
}

Expr* Expander::reference(Variable* variable) {
  Expr* const result = make(ExprKind::local);
  result->variable = variable;
  return result;
}

Expr* Expander::call(std::string_view name, Exprs arguments) {
  arguments.insert(arguments.begin(), constant(standard_value(name)));
  return make(ExprKind::call, std::move(arguments));
}

Expr* Expander::block(std::vector<Variable*> variables, Exprs values, Expr* body) {
  if (variables.empty()) return body;
  values.push_back(body);
  Expr* const result = make(ExprKind::block, std::move(values));
  result->variables = std::move(variables);
  return result;
}

// The difference shows when a continuation re-enters a later value.
Expr* Expander::parallel_block(std::vector<Variable*> variables, Exprs values, Expr* body) {
  const std::size_t count = variables.size();
  for (std::size_t i = 0; count > 1 && i < count; ++i) {
    if (!variables[i]->is_boxed()) continue;
    Variable* const boxed = std::exchange(variables[i], temporary());
    variables.push_back(boxed);
    values.push_back(reference(variables[i]));
  }
  return block(std::move(variables), std::move(values), body);
}

Expr* Expander::lambda(std::vector<Variable*> parameters, Arity arity, Expr* body) {
  const Value name = library_name_ != nil() ? library_name_ : Value(symbols::lambda);
  Expr* const result = make(ExprKind::lambda);
  result->lambda = tree_.add(&Tree::lambdas, {name, origin_, std::move(parameters), arity, body});
  return result;
}

Expr* Expander::lambda(Value parameters, Forms forms) {
  const Nesting nesting(*this);
  const Formals names = formals(parameters);
  const auto required = static_cast<std::uint32_t>(names.required());
  open_scope();
  std::vector<Variable*> variables = declare_all(names.names);
  return lambda(std::move(variables), {required, names.has_rest ? Arity::unlimited : required},
                body(forms));
}

Exprs Expander::receive(const Formals& formals, Expr* producer, std::vector<Variable*>& variables,
                        Exprs& values) {
  Variable* const all = variables.emplace_back(temporary());
  values.push_back(formals.has_rest
                       ? call("%values-and-rest", {producer, constant(Fixnum(formals.required()))})
                       : call("%values", {producer, constant(Fixnum(formals.required()))}));
  Exprs results;
  for (std::size_t i = 0; i < formals.names.size(); ++i) {
    results.push_back(call("%value-ref", {reference(all), constant(Fixnum(i))}));
  }
  return results;
}

}  // namespace fuda::pailisp
