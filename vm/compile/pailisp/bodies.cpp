// The expander: bodies and the top level. A first pass finds all the definitions, so that in the
// second every expression sees them all.

#include "vm/compile/pailisp/expander.h"
#include "vm/compile/pailisp/libraries.h"
#include "vm/compile/pailisp/standard.h"
#include "vm/lists.h"

namespace fuda::pailisp {

struct Expander::Item {
  enum class Kind : std::uint8_t {
    expression,
    variable,   // The form is its value, or is absent.
    procedure,  // The form is a list of the forms of its body.
    values,
    library,  // The form is a library that must have run by now.
  };
  Kind kind;
  Placed placed;
  Value name{};
  std::vector<Meaning> variables{};
  // Of multiple values, or of a procedure. (define ((f a) b) ...) has two, the innermost first.
  std::vector<Value> parameter_lists{};
};

namespace {

// R7RS gives such a `let-syntax` no meaning, and older programs expect its definitions to be seen
// outside.
bool ends_with_definition(Forms parts) {
  return parts.back().is<Cons>() &&
         spelling_of(parts.back().as<Cons>().car()).starts_with("define");
}

}  // namespace

std::vector<Expander::Item> Expander::scan(std::span<const Placed> forms) {
  const Nesting nesting(*this);
  std::vector<Placed> waiting(forms.rbegin(), forms.rend());
  std::vector<Item> items;
  while (!waiting.empty()) {
    const Placed next = waiting.back();
    waiting.pop_back();
    scope_ = next.scope;
    origin_ = next.origin;
    scan_form(next.form, waiting, items);
  }
  return items;
}

void Expander::scan_form(Value form, std::vector<Placed>& waiting, std::vector<Item>& items) {
  const SyntaxForm* const syntax = expand_head(form);
  Role role = syntax != nullptr ? syntax->role : Role::expression;
  const std::vector<Value> parts =
      role != Role::expression ? parts_of(form, *syntax) : std::vector<Value>();
  const bool binds_macros = role == Role::let_syntax || role == Role::letrec_syntax;
  if (binds_macros && !ends_with_definition(parts)) role = Role::expression;
  const bool is_declaration = role == Role::import || role == Role::define_library;
  if (is_declaration && !scope_->is_top_level()) fail(form, "{} belongs at the top level");
  Environment& environment = scope_->environment();
  if (!is_declaration && role != Role::splice && environment.view == Environment::View::undecided) {
    environment.view = Environment::View::everything;
  }
  const auto splice = [&](Forms forms) {
    for (auto at = forms.rbegin(); at != forms.rend(); ++at)
      waiting.push_back({*at, scope_, origin_});
  };
  switch (role) {
    case Role::expression:
      // The second pass enters the form again.
      items.push_back(
          {Item::Kind::expression, {form, scope_, form.is<Cons>() ? origin_->outer : origin_}});
      break;
    case Role::splice: splice(syntax->splice(parts, origin_)); break;
    case Role::define: items.push_back(scan_definition(parts)); break;
    case Role::define_values:
      items.push_back({Item::Kind::values, {parts[1], scope_, origin_}, nil(), {}, {parts[0]}});
      for (const Value name : formals(parts[0]).names) {
        items.back().variables.push_back(define_variable(name));
      }
      break;
    case Role::define_syntax: define_syntax(parts); break;
    case Role::let_syntax:
    case Role::letrec_syntax:
      bind_macros(parts[0], role == Role::letrec_syntax, true);
      splice(Forms(parts).subspan(1));
      break;
    case Role::import:
      for (const Value set : parts) {
        items.push_back(
            {Item::Kind::library, {import_set(environment, set, origin_), scope_, origin_}});
      }
      break;
    case Role::define_library: define_library(parts, origin_); break;
  }
}

Expander::Item Expander::scan_definition(Forms parts) {
  Item item{
      Item::Kind::variable, {parts.size() > 1 ? parts[1] : absent, scope_, origin_}, parts[0]};
  for (; item.name.is<Cons>(); item.name = item.name.as<Cons>().car()) {
    if (item.parameter_lists.size() == Level::limit) fail(nil(), "the name is nested too deep");
    item.kind = Item::Kind::procedure;
    item.parameter_lists.push_back(item.name.as<Cons>().cdr());
  }
  if (item.kind == Item::Kind::procedure) {
    if (parts.size() == 1) fail(item.name, "the procedure {} has no body");
    item.placed.form = list_of(parts.subspan(1));
  } else if (parts.size() > 2) {
    fail(item.name, "the variable {} is given more than one value");
  }
  item.variables.push_back(define_variable(item.name));
  return item;
}

Meaning Expander::define_variable(Value name) {
  if (scope_->is_top_level() && is_name(name)) return Meaning(scope_->environment().define(name));
  return Meaning(*declare(name));
}

void Expander::define_syntax(Forms parts) {
  if (!is_name(parts[0])) fail(parts[0], "expected a name for the macro, got {}");
  if (parts.size() == 3 && !parts[1].is<Text>()) fail(parts[2], "{} is one transformer too many");
  scope_->home().bind(parts[0], transformer(parts.back()));
}

Expr* Expander::defined_value(const Item& item) {
  if (item.kind == Item::Kind::variable) {
    return item.placed.form != absent ? named(item.placed.form, item.name) : unspecified();
  }
  Value forms = item.placed.form;
  for (const Value parameters :
       Forms(item.parameter_lists).first(item.parameter_lists.size() - 1)) {
    has_renamed_ = true;
    forms = list({list({standard_keyword("lambda"), parameters}, forms)});
  }
  Expr* const value = lambda(item.parameter_lists.back(), split(forms));
  give_name(*value, item.name);
  return value;
}

// Adds to a block what the item does.
void Expander::expand_item(const Item& item, std::vector<Variable*>& variables, Exprs& values) {
  const Nesting nesting(*this);
  scope_ = item.placed.scope;
  origin_ = item.placed.origin;
  if (item.kind == Item::Kind::expression) {
    variables.push_back(nullptr);
    values.push_back(expression(item.placed.form));
    return;
  }
  const Exprs results = item.kind == Item::Kind::values
                            ? receive(formals(item.parameter_lists[0]),
                                      expression(item.placed.form), variables, values)
                            : Exprs{defined_value(item)};
  for (std::size_t i = 0; i < results.size(); ++i) {
    const Meaning variable = item.variables[i];
    variables.push_back(variable.local());
    values.push_back(variable.is_global()
                         ? call("%define-global", {constant(variable.global()), results[i]})
                         : results[i]);
  }
}

Expr* Expander::body(Forms forms) {
  const Nesting nesting(*this);
  const Level level(origin_);
  open_scope();
  std::vector<Placed> placed;
  for (const Value form : forms) placed.push_back({form, scope_, origin_});
  std::vector<Variable*> variables;
  Exprs values;
  for (const Item& item : scan(placed)) expand_item(item, variables, values);
  return block_of_items(std::move(variables), std::move(values));
}

// The last value is the block's, unless it goes to a variable.
Expr* Expander::block_of_items(std::vector<Variable*> variables, Exprs values) {
  Expr* last = nullptr;
  if (!variables.empty() && variables.back() == nullptr) {
    last = values.back();
    variables.pop_back();
    values.pop_back();
  }
  return block(std::move(variables), std::move(values), last != nullptr ? last : unspecified());
}

Value Expander::top_level(std::span<const Placed> forms) {
  ListBuilder steps;
  for (const Item& item : scan(forms)) {
    if (item.kind == Item::Kind::library) {
      steps.add(item.placed.form);
      continue;
    }
    std::vector<Variable*> variables;
    Exprs values;
    expand_item(item, variables, values);
    Lambda& step =
        *lambda({}, {0, 0}, block_of_items(std::move(variables), std::move(values)))->lambda;
    find_closures(step);
    const auto kind = tree_.is_library ? Function::Source::library : Function::Source::form;
    steps.add(Procedure::of(*make_pinned<SchemeFunction>(kind, nil(), &tree_, &step)));
  }
  return steps.finish();
}

}  // namespace fuda::pailisp
