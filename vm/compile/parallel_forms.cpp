// UtiLisp's special forms for the parallel constructs.

#include <algorithm>

#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/lists.h"
#include "vm/names.h"

namespace fuda {
namespace {

KnownSymbol stealable_name("stealable");
KnownSymbol speculative_cond_name("pcond#");

// An exit from a branch is found at run time, since the branch may be another process's.
template <class Analyze>
Node* make_branch(Analyzer& a, Analyze analyze) {
  const Analyzer::Nesting nesting(a);
  Node* const node = a.make(NodeKind::branch);
  a.enter(node);
  a.set_operands(*node, Nodes{analyze()});
  return node;
}

Nodes branches_of(Analyzer& a, std::span<const Value> forms) {
  Nodes nodes;
  for (const Value form : forms) nodes.push_back(make_branch(a, [&] { return a.form(form); }));
  return nodes;
}

// Gives the variables the forms' values, around what `inner` makes. Nobody may steal the first
// `kept` forms.
template <class Inner>
Node* bind_in_parallel(Analyzer& a, const Nodes& variables, std::span<const Value> forms,
                       Inner inner, std::size_t kept = 0) {
  if (forms.empty()) return inner();
  Node* const fork = a.fork(Rule::all, branches_of(a, forms), kept);
  Node* const node = a.bind(NodeKind::let, variables, inner);
  node->target = fork;
  return node;
}

// Private variables, with new names by which a form can refer to them.
Nodes hidden_variables(Analyzer& a, std::size_t count) {
  Nodes variables(count);
  for (Node*& variable : variables) {
    variable = a.temporary(nullptr);
    variable->value = Symbol::make(String::make("branch"));
  }
  return variables;
}

Value names_of(const Nodes& variables) {
  ListBuilder names;
  for (const Node* variable : variables) names.add(variable->value);
  return names.finish();
}

// The builtin that `'name` or `(function name)` names, if it has Fuda's own definition.
std::optional<Symbol> quoted_original(Analyzer& a, Value form) {
  const std::vector<Value> items = parts(form);
  if (items.size() != 2 || !items[1].is<Symbol>()) return {};
  if (items[0] != symbols::function.get() && items[0] != symbols::quote.get()) return {};
  const Symbol name = items[1].as<Symbol>();
  const bool fits = as_builtin(name->original) != nullptr && name != symbols::cr.get() &&
                    a.relies_on_original(items[0].as<Symbol>()) && a.relies_on_original(name);
  return fits ? std::optional(name) : std::nullopt;
}

Node* parallel_call(Analyzer& a, Value arguments) {
  const std::vector<Value> items = parts(arguments, 1);
  const Nodes variables = hidden_variables(a, items.size() - 1);
  return bind_in_parallel(a, variables, std::span(items).subspan(1), [&] {
    if (const auto name = quoted_original(a, items[0])) {
      return a.function_call(*name, (*name)->original.as<Procedure>(), names_of(variables));
    }
    return a.make(NodeKind::funcall, a.forms(cons(items[0], names_of(variables))));
  });
}

Node* parallel_progn(Analyzer& a, Value arguments) {
  const std::vector<Value> forms = parts(arguments);
  const Nodes variables = hidden_variables(a, forms.size());
  return bind_in_parallel(a, variables, forms, [&] {
    return forms.empty() ? a.constant(nil()) : a.reference(variables.back());
  });
}

Node* parallel_effects(Analyzer& a, Value arguments) {
  return a.sequence({parallel_progn(a, arguments), a.constant(nil())});
}

Node* parallel_body(Analyzer& a, Value forms) {
  return parts(forms).size() > 1 ? parallel_progn(a, forms) : a.body(forms);
}

template <bool IsRecursive>
Node* parallel_let(Analyzer& a, Value arguments) {
  Nodes variables;
  std::vector<Value> forms;
  for (const Value binding : parts(parts(arguments, 1)[0])) {
    const auto [name, form] = let_binding(binding);
    variables.push_back(a.variable(name, IsRecursive ? a.constant(nil()) : nullptr));
    forms.push_back(form);
  }
  const auto body = [&] { return parallel_body(a, arguments.as<Cons>().cdr()); };
  if (!IsRecursive) return bind_in_parallel(a, variables, forms, body);
  return a.bind(NodeKind::let, variables, [&] {
    const Nodes values = hidden_variables(a, forms.size());
    return bind_in_parallel(a, values, forms, [&] {
      Nodes steps;
      for (std::size_t i = 0; i < values.size(); ++i) {
        steps.push_back(a.assign(a.reference(variables[i]), a.reference(values[i])));
      }
      steps.push_back(body());
      return a.sequence(steps);
    });
  });
}

Node* parallel_if(Analyzer& a, Value arguments) {
  std::vector<Value> forms = parts(arguments, 2, 3);
  forms.resize(3, nil());
  return a.fork(Rule::choice, branches_of(a, forms));
}

template <Rule Kind>
Node* race(Analyzer& a, Value arguments) {
  const std::vector<Value> forms = parts(arguments);
  if (forms.empty()) return a.constant(boolean(Kind == Rule::every));
  return a.fork(Kind, branches_of(a, forms));
}

// Each test's branch gives nil, or a cons of its value and its clause's number.
Node* parallel_cond(Analyzer& a, Value arguments) {
  const std::vector<Value> clauses = parts(arguments);
  if (clauses.empty()) return a.constant(nil());
  Nodes tests;
  for (const Value clause : clauses) {
    tests.push_back(make_branch(a, [&] {
      Node* const value = a.temporary(a.form(require_cons(clause, "a clause").car()));
      Node* const pair = a.primitive(Op::Cons, symbols::cons,
                                     {a.reference(value), a.constant(Fixnum(tests.size()))});
      return a.make(NodeKind::let,
                    {value, a.make(NodeKind::conjunction, {a.reference(value), pair})});
    }));
  }
  Node* const winner = a.temporary(a.fork(Rule::leftmost, tests));
  Nodes choices;
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const Value body = clauses[i].as<Cons>().cdr();
    Node* const number = a.primitive(Op::Cdr, symbols::cdr, {a.reference(winner)});
    choices.push_back(a.primitive(Op::JumpIfEq, symbols::eq, {number, a.constant(Fixnum(i))}));
    choices.push_back(body.is<Cons>() ? a.body(body)
                                      : a.primitive(Op::Car, symbols::car, {a.reference(winner)}));
  }
  Node* const chosen = a.make(NodeKind::choice, choices);
  return a.make(NodeKind::let,
                {winner, a.make(NodeKind::conjunction, {a.reference(winner), chosen})});
}

Node* speculative_cond(Analyzer& a, Value arguments) {
  if (!arguments.is<Cons>()) return a.constant(nil());
  const Cons clause = require_cons(arguments.as<Cons>().car(), "a clause");
  const Value others = cons(speculative_cond_name, arguments.as<Cons>().cdr());
  Nodes branches = branches_of(a, std::array{clause.car(), others});
  if (!clause.cdr().is<Cons>()) return a.fork(Rule::leftmost, branches);
  branches.insert(branches.begin() + 1, make_branch(a, [&] { return a.body(clause.cdr()); }));
  return a.fork(Rule::choice, branches);
}

template <Rule Kind>
Node* future_form(Analyzer& a, Value arguments) {
  return a.fork(Kind, branches_of(a, parts(arguments, 1, 1)));
}

Node* stealable_form(Analyzer& a, Value arguments) { return a.form(parts(arguments, 1, 1)[0]); }

constexpr SpecialForm parallel_form_table[] = {
    {"pcall", "(pcall function form...)",
     "Evaluates the forms in parallel, then function, and calls that with their values.",
     parallel_call},
    {"pbegin", "(pbegin form...)",
     "Evaluates the forms in parallel, and returns the last one's value.", parallel_progn},
    {"par", "(par form...)", "Evaluates the forms in parallel, and returns nil.", parallel_effects},
    {"plet", "(plet ((variable form)...) form...)",
     "As let, but evaluates the initial forms in parallel, and then the forms of the body.",
     parallel_let<false>},
    {"pletrec", "(pletrec ((variable form)...) form...)",
     "As plet, but the variables are already bound, to nil, around the initial forms.",
     parallel_let<true>},
    {"pif", "(pif test then [else])",
     "Evaluates all three in parallel, and kills the one that the test rules out.", parallel_if},
    {"pcond", "(pcond (test form...)...)",
     "As cond, but evaluates the tests in parallel. The leftmost true one wins.", parallel_cond},
    {"pcond#", "(pcond# (test form...)...)", "As pcond, but starts the clauses' forms as well.",
     speculative_cond},
    {"par-and", "(par-and form...)",
     "As and, but in parallel: the first nil to arrive kills the other forms.", race<Rule::every>},
    {"par-or", "(par-or form...)",
     "As or, but in parallel: the first other value to arrive kills the other forms.",
     race<Rule::any>},
    {"future", "(future form)",
     "Returns at once. The result stands for form's value, and whatever needs that waits for it.",
     future_form<Rule::future>},
    {"pdelay", "(pdelay form)",
     "As future, but form is sure to be evaluated only when its value is needed.",
     future_form<Rule::promise>},
    {"stealable", "(stealable form)",
     "As an argument of a call, lets form be evaluated in parallel with the other arguments.",
     stealable_form},
    {"%in-place", "(%in-place form)", "A future that runs here, and whose continuation stays.",
     future_form<Rule::in_place>},
};

}  // namespace

std::span<const SpecialForm> parallel_forms() { return parallel_form_table; }

Node* call_with_stealable(Analyzer& a, Symbol name, Procedure procedure, Value arguments) {
  const auto is_kept = [&a](Value form) {
    return !form.is<Cons>() || form.as<Cons>().car() != stealable_name.get() ||
           !a.relies_on_original(stealable_name);
  };
  const std::vector<Value> forms = parts(arguments);
  if (std::ranges::all_of(forms, is_kept)) return nullptr;
  const Nodes in_call = hidden_variables(a, forms.size());
  Nodes variables;
  std::vector<Value> ordered;
  const std::vector<std::size_t> order = kept_first(forms, is_kept);
  for (const std::size_t i : order) {
    variables.push_back(in_call[i]);
    ordered.push_back(forms[i]);
  }
  const auto call = [&] { return a.function_call(name, procedure, names_of(in_call)); };
  return bind_in_parallel(a, variables, ordered, call,
                          static_cast<std::size_t>(std::ranges::count_if(forms, is_kept)));
}

}  // namespace fuda
