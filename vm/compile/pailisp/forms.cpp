// The primitive syntax.

#include <algorithm>

#include "vm/compile/pailisp/expander.h"
#include "vm/compile/pailisp/libraries.h"
#include "vm/future.h"
#include "vm/lists.h"
#include "vm/native/native.h"
#include "vm/syntax/scheme_writer.h"

namespace fuda::pailisp {
namespace {

// A constant is taken for what it seems to be, so a future is fetched when the code runs.
Expr* expand_quote(Expander& x, Forms parts) {
  if (parts[0].is<Future>())
    return x.call("list-ref", {x.constant(cons(parts[0], nil())), x.constant(Fixnum(0))});
  return x.constant(x.datum(parts[0]));
}

using Variables = std::vector<Variable*>;

Expr* truth(Expander& x, bool value) { return x.constant(constants::truth(value)); }

// Ends the clauses of a choice with one that is always taken.
Expr* choice(Expander& x, Exprs clauses, Expr* otherwise) {
  if (clauses.empty()) return otherwise;
  clauses.insert(clauses.end(), {truth(x, true), otherwise});
  return x.make(ExprKind::choice, std::move(clauses));
}

Expr* disjunction(Expander& x, const Exprs& tests) {
  if (tests.size() < 2) return tests.empty() ? truth(x, false) : tests[0];
  Exprs clauses;
  for (Expr* test : tests) clauses.insert(clauses.end(), {test, nullptr});
  return x.make(ExprKind::choice, std::move(clauses));
}

Expr* conjunction(Expander& x, Exprs tests) {
  if (tests.size() < 2) return tests.empty() ? truth(x, true) : tests[0];
  return x.make(ExprKind::conjunction, std::move(tests));
}

// Conditionals -----------------------------------------------------------------------------------

// A chain of alternatives becomes one choice, and so counts as one level of nesting.
Expr* expand_if(Expander& x, Forms first) {
  Exprs clauses;
  std::vector<Value> parts(first.begin(), first.end());
  while (true) {
    clauses.push_back(x.expression(parts[0]));
    clauses.push_back(x.expression(parts[1]));
    if (parts.size() == 2) return choice(x, std::move(clauses), x.unspecified());
    const SyntaxForm* const syntax = x.expand_head(parts[2]);
    if (syntax == nullptr || syntax->expand != expand_if) {
      return choice(x, std::move(clauses), x.expression(parts[2]));
    }
    parts = x.parts_of(parts[2], *syntax);
  }
}

template <bool When>
Expr* expand_when(Expander& x, Forms parts) {
  Expr* test = x.expression(parts[0]);
  if (!When) test = x.call("not", {test});
  return choice(x, {test, x.sequence(parts.subspan(1))}, x.unspecified());
}

std::vector<Value> clause_parts(Expander& x, const Value& clause, Forms all, std::size_t least) {
  std::vector<Value> parts = x.split(clause);
  const bool is_else = !parts.empty() && x.is_keyword(parts[0], "else");
  if (parts.size() < (is_else ? 2 : least)) x.fail(clause, "a part of the clause {} is missing");
  if (is_else && &clause != &all.back()) x.fail(clause, "the clause {} must be the last");
  return parts;
}

bool has_arrow(Expander& x, Forms clause) {
  if (clause.size() < 2 || !x.is_keyword(clause[1], "=>")) return false;
  if (clause.size() != 3) x.fail(list_of(clause), "expected one receiver after =>, in {}");
  return true;
}

Expr* hand_over(Expander& x, Value receiver, Variable* value) {
  return x.make(ExprKind::call, {x.expression(receiver), x.reference(value)});
}

Expr* cond_clauses(Expander& x, Forms clauses) {
  const Level level(x.origin());
  Exprs done;
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    const std::vector<Value> parts = clause_parts(x, clauses[i], clauses, 1);
    const Forms forms = Forms(parts).subspan(1);
    if (x.is_keyword(parts[0], "else")) return choice(x, std::move(done), x.sequence(forms));
    Expr* const test = x.expression(parts[0]);
    if (!has_arrow(x, parts)) {
      done.insert(done.end(), {test, forms.empty() ? nullptr : x.sequence(forms)});
      continue;
    }
    Variable* const value = x.temporary();
    Exprs taken{x.reference(value), hand_over(x, parts[2], value)};
    Expr* const rest = choice(x, std::move(taken), cond_clauses(x, clauses.subspan(i + 1)));
    return choice(x, std::move(done), x.block({value}, {test}, rest));
  }
  return choice(x, std::move(done), x.unspecified());
}

Expr* expand_case(Expander& x, Forms all) {
  Variable* const key = x.temporary();
  Expr* const value = x.expression(all[0]);
  Exprs clauses;
  Expr* otherwise = x.unspecified();
  for (const Value& clause : all.subspan(1)) {
    const std::vector<Value> parts = clause_parts(x, clause, all, 1);
    Expr* const result =
        has_arrow(x, parts) ? hand_over(x, parts[2], key) : x.sequence(Forms(parts).subspan(1));
    if (x.is_keyword(parts[0], "else")) {
      otherwise = result;
      break;
    }
    Exprs tests;
    for (const Value datum : x.split(parts[0])) {
      tests.push_back(x.call("eqv?", {x.reference(key), x.constant(x.datum(datum))}));
    }
    clauses.insert(clauses.end(), {disjunction(x, tests), result});
  }
  return x.block({key}, {value}, choice(x, std::move(clauses), otherwise));
}

// Variables --------------------------------------------------------------------------------------

Expr* expand_set(Expander& x, Forms parts) {
  if (!is_name(parts[0])) x.fail(parts[0], "expected a variable, got {}");
  Expr* const result = x.make(ExprKind::set_local, {x.named(parts[1], parts[0])});
  Binding& binding = x.resolve(parts[0]);
  result->variable = binding.meaning.local();
  if (result->variable != nullptr) {
    result->variable->is_assigned = true;
    return result;
  }
  if (!binding.meaning.is_global()) x.fail(parts[0], "{} is syntax, not a variable");
  const Symbol global = global_of(binding);
  if (binding.state == Binding::State::imported && binding.copy != global) {
    x.fail(parts[0], "{} is imported, and only its own library may assign to it");
  }
  note_assignment(global);
  native::forget_users_of_global(global);
  result->kind = ExprKind::set_global;
  result->value = global;
  return result;
}

// The two columns of a list of bindings, and the third if there may be one.
struct Columns {
  std::vector<Value> names;
  std::vector<Value> values;
  std::vector<Value> steps;
};

Columns columns_of(Expander& x, Value bindings, bool has_steps = false) {
  Columns columns;
  for (const Value binding : x.split(bindings)) {
    const auto [parts, end] = split_dotted(binding, x.origin());
    if (end != nil() || (parts.size() != 2 && (parts.size() != 3 || !has_steps))) {
      x.fail(binding, has_steps ? "expected (variable value [step]), got {}"
                                : "expected (variable value), got {}");
    }
    columns.names.push_back(parts[0]);
    columns.values.push_back(parts[1]);
    columns.steps.push_back(parts[parts.size() == 3 ? 2 : 0]);
  }
  return columns;
}

Expr* value_for(Expander& x, const Columns& columns, std::size_t index) {
  const Value name = columns.names[index];
  return is_name(name) ? x.named(columns.values[index], name) : x.expression(columns.values[index]);
}

Exprs values_for(Expander& x, const Columns& columns) {
  Exprs values;
  for (std::size_t i = 0; i < columns.names.size(); ++i) values.push_back(value_for(x, columns, i));
  return values;
}

Expr* call_variable(Expander& x, Variable* callee, Exprs arguments) {
  arguments.insert(arguments.begin(), x.reference(callee));
  return x.make(ExprKind::call, std::move(arguments));
}

Expr* named_let(Expander& x, Forms parts) {
  if (parts.size() < 3) x.fail(parts[0], "the loop {} has no body");
  const Columns columns = columns_of(x, parts[1]);
  Exprs values = values_for(x, columns);
  x.open_scope();
  Variable* const loop = x.declare(parts[0]);
  Expr* const procedure = x.lambda(list_of(columns.names), parts.subspan(2));
  x.give_name(*procedure, parts[0]);
  return x.block({loop}, {procedure}, call_variable(x, loop, std::move(values)));
}

Expr* expand_let(Expander& x, Forms parts) {
  if (is_name(parts[0])) return named_let(x, parts);
  const Columns columns = columns_of(x, parts[0]);
  Exprs values = values_for(x, columns);
  x.open_scope();
  Variables variables = x.declare_all(columns.names);
  Expr* const body = x.body(parts.subspan(1));
  return x.parallel_block(std::move(variables), std::move(values), body);
}

// One scope serves, since each value is wholly expanded before the next variable is bound.
Expr* expand_let_star(Expander& x, Forms parts) {
  const Columns columns = columns_of(x, parts[0]);
  x.open_scope();
  Variables variables;
  Exprs values;
  for (std::size_t i = 0; i < columns.names.size(); ++i) {
    values.push_back(value_for(x, columns, i));
    variables.push_back(x.declare(columns.names[i], true));
  }
  return x.block(std::move(variables), std::move(values), x.body(parts.subspan(1)));
}

template <bool IsSequential>
Expr* expand_letrec(Expander& x, Forms parts) {
  const Columns columns = columns_of(x, parts[0]);
  x.open_scope();
  Variables variables = x.declare_all(columns.names);
  Exprs values = values_for(x, columns);
  Expr* const body = x.body(parts.subspan(1));
  if (IsSequential) return x.block(std::move(variables), std::move(values), body);
  // A value that calls something may be re-entered, and must then assign to the same location.
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if (values[i]->kind == ExprKind::call) variables[i]->is_early = true;
  }
  return x.parallel_block(std::move(variables), std::move(values), body);
}

template <bool IsSequential>
Expr* expand_let_values(Expander& x, Forms parts) {
  const Columns columns = columns_of(x, parts[0]);
  const Exprs producers = IsSequential ? Exprs() : x.expressions(columns.values);
  x.open_scope();
  Variables variables;
  Exprs values;
  for (std::size_t i = 0; i < columns.names.size(); ++i) {
    const Formals formals = x.formals(columns.names[i]);
    Expr* const producer = IsSequential ? x.expression(columns.values[i]) : producers[i];
    for (Expr* value : x.receive(formals, producer, variables, values)) values.push_back(value);
    for (const Value name : formals.names) variables.push_back(x.declare(name, IsSequential));
  }
  return x.block(std::move(variables), std::move(values), x.body(parts.subspan(1)));
}

Expr* expand_do(Expander& x, Forms parts) {
  const Columns columns = columns_of(x, parts[0], true);
  const std::vector<Value> ending = x.split(parts[1]);
  if (ending.empty()) x.fail(parts[1], "expected (test result...), got {}");
  Exprs values = values_for(x, columns);
  x.open_scope();
  Variables variables = x.declare_all(columns.names);
  Variable* const loop = x.temporary();
  Exprs finish{x.expression(ending[0]), x.sequence(Forms(ending).subspan(1))};
  Expr* const commands = x.sequence(parts.subspan(2));
  Expr* const again =
      x.block({nullptr}, {commands}, call_variable(x, loop, x.expressions(columns.steps)));
  const auto count = static_cast<std::uint32_t>(variables.size());
  Expr* const procedure =
      x.lambda(std::move(variables), {count, count}, choice(x, std::move(finish), again));
  return x.block({loop}, {procedure}, call_variable(x, loop, std::move(values)));
}

template <bool IsRecursive>
Expr* expand_let_syntax(Expander& x, Forms parts) {
  x.bind_macros(parts[0], IsRecursive, false);
  return x.body(parts.subspan(1));
}

// case-lambda ------------------------------------------------------------------------------------

// It is one procedure, with an optional parameter for each that the longest clause requires.
class CaseLambda {
 public:
  CaseLambda(Expander& expander, Forms clauses) : x_(expander) {
    std::uint32_t longest = 0;
    for (const Value clause : clauses) {
      const std::vector<Value> parts = x_.split(clause);
      if (parts.size() < 2) x_.fail(clause, "expected (parameters body...), got {}");
      const Lambda& lambda = *x_.lambda(parts[0], Forms(parts).subspan(1))->lambda;
      clauses_.push_back(&lambda);
      arity_ = {std::min(arity_.min, lambda.arity.min), std::max(arity_.max, lambda.arity.max)};
      longest = std::max(longest, lambda.arity.min);
    }
    arity_.min = std::min(arity_.min, longest);
    while (fixed_.size() < longest) fixed_.push_back(x_.temporary());
    if (arity_.max == Arity::unlimited) rest_ = x_.temporary();
  }

  Expr* expand() {
    Exprs clauses;
    for (const Lambda* clause : clauses_) {
      const std::size_t required = clause->arity.min;
      Exprs tests;
      Exprs values;
      for (std::size_t i = 0; i < required; ++i) values.push_back(x_.reference(fixed_[i]));
      if (clause->arity.max == Arity::unlimited) {
        values.push_back(arguments_from(required));
      } else if (required < fixed_.size() || rest_ != nullptr) {
        tests.push_back(lacks(required));
      }
      if (required > arity_.min) tests.push_back(x_.call("not", {lacks(required - 1)}));
      clauses.push_back(conjunction(x_, std::move(tests)));
      clauses.push_back(x_.block(clause->parameters, std::move(values), clause->body));
    }
    Expr* const body = choice(x_, std::move(clauses), x_.call("%no-clause", {arguments_from(0)}));
    Variables parameters = fixed_;
    if (rest_ != nullptr) parameters.push_back(rest_);
    return x_.lambda(std::move(parameters), arity_, body);
  }

 private:
  // Whether the call has no argument of this index.
  Expr* lacks(std::size_t index) {
    if (index == fixed_.size()) return x_.call("null?", {x_.reference(rest_)});
    return x_.call("eq?", {x_.reference(fixed_[index]), x_.constant(absent)});
  }

  Expr* arguments_from(std::size_t index) {
    Exprs operands{rest_ != nullptr ? x_.reference(rest_) : x_.constant(nil())};
    for (Variable* given : std::span(fixed_).subspan(index))
      operands.push_back(x_.reference(given));
    return operands.size() == 1 ? operands[0] : x_.call("%given-arguments", std::move(operands));
  }

  Expander& x_;
  std::vector<const Lambda*> clauses_;
  Arity arity_{Arity::unlimited, 0};
  Variables fixed_;
  Variable* rest_ = nullptr;
};

bool is_syntax(const Meaning& meaning) {
  return meaning.macro() != nullptr || meaning.form() != nullptr;
}

Expr* expand_if_keyword(Expander& x, Forms parts) {
  return x.expression(parts[is_name(parts[0]) && is_syntax(x.resolve(parts[0]).meaning) ? 1 : 2]);
}

Expr* expand_syntax_error(Expander& x, Forms parts) {
  std::string message = to_scheme_text(x.datum(parts[0]), WriteStyle::display);
  for (const Value irritant : parts.subspan(1)) message += " " + to_scheme_text(x.datum(irritant));
  // The error is about the macro whose template this is.
  syntax_error(x.origin()->outer != nullptr ? x.origin()->outer : x.origin(), nil(), message);
}

// The table --------------------------------------------------------------------------------------

constexpr std::uint32_t any = Arity::unlimited;

constexpr SyntaxForm auxiliary(std::string_view name, const char* help) {
  return {name, name.data(), help, 0, any, nullptr};
}

constexpr SyntaxForm form_table[] = {
    {"quote", "(quote datum)", "The datum itself; also written 'datum.", 1, 1, expand_quote},
    {"quasiquote", "(quasiquote template)",
     "The template, with the value of each ,x and the elements of each ,@x put in.", 1, 1,
     expand_quasiquote},
    {"lambda", "(lambda parameters body...)",
     "A procedure. A name after a dot, or in place of the list, takes the remaining arguments.", 2,
     any, [](Expander& x, Forms parts) { return x.lambda(parts[0], parts.subspan(1)); }},
    {"case-lambda", "(case-lambda (parameters body...)...)",
     "A procedure that runs the first clause whose parameters fit its arguments.", 0, any,
     [](Expander& x, Forms parts) { return CaseLambda(x, parts).expand(); }},
    {"if", "(if test consequent [alternative])",
     "The value of consequent unless test gives #f, and otherwise that of alternative.", 2, 3,
     expand_if},
    {"set!", "(set! variable value)", "Changes a variable that is bound already.", 2, 2,
     expand_set},
    {"cond", "(cond (test form...)...)",
     "Runs the first clause whose test is true or is else. (test => f) calls f with the test's "
     "value.",
     0, any, cond_clauses},
    {"case", "(case key ((datum...) form...)...)",
     "Runs the first clause that has a datum eqv? to key, or else the else clause.", 1, any,
     expand_case},
    {"and", "(and test...)", "#f as soon as a test gives it, and otherwise the last value.", 0, any,
     [](Expander& x, Forms parts) { return conjunction(x, x.expressions(parts)); }},
    {"or", "(or test...)", "The first value that is not #f, or else #f.", 0, any,
     [](Expander& x, Forms parts) { return disjunction(x, x.expressions(parts)); }},
    {"when", "(when test form...)", "Runs the forms if test is true.", 1, any, expand_when<true>},
    {"unless", "(unless test form...)", "Runs the forms if test gives #f.", 1, any,
     expand_when<false>},
    {"let", "(let [name] ((variable value)...) body...)",
     "Runs body with the variables bound. Calling name runs it again with new values.", 2, any,
     expand_let},
    {"let*", "(let* ((variable value)...) body...)",
     "As let, but each value sees the variables before it.", 2, any, expand_let_star},
    {"letrec", "(letrec ((variable value)...) body...)",
     "As let, but the procedures among the values see all the variables.", 2, any,
     expand_letrec<false>},
    {"letrec*", "(letrec* ((variable value)...) body...)",
     "As letrec, but each value may use the variables before it.", 2, any, expand_letrec<true>},
    {"let-values", "(let-values ((parameters values)...) body...)",
     "As let, binding each list of parameters to multiple values.", 2, any,
     expand_let_values<false>},
    {"let*-values", "(let*-values ((parameters values)...) body...)",
     "As let*, binding each list of parameters to multiple values.", 2, any,
     expand_let_values<true>},
    {"do", "(do ((variable value [step])...) (test result...) command...)",
     "Until test is true, runs the commands and gives each variable its step.", 2, any, expand_do},
    {"begin", "(begin form...)", "Runs the forms in order, and gives the last value.", 0, any,
     nullptr, Role::splice,
     [](Forms parts, const Origin* /*origin*/) { return std::vector(parts.begin(), parts.end()); }},
    {"define", "(define name value)",
     "Binds a variable. (define (name . parameters) body...) binds it to a procedure.", 1, any,
     nullptr, Role::define},
    {"define-values", "(define-values parameters values)", "Binds variables to multiple values.", 2,
     2, nullptr, Role::define_values},
    {"define-syntax", "(define-syntax keyword transformer)", "Binds a macro.", 2, 3, nullptr,
     Role::define_syntax},
    {"let-syntax", "(let-syntax ((keyword transformer)...) body...)",
     "Runs body with the macros bound.", 2, any, expand_let_syntax<false>, Role::let_syntax},
    {"letrec-syntax", "(letrec-syntax ((keyword transformer)...) body...)",
     "As let-syntax, but the macros may use each other.", 2, any, expand_let_syntax<true>,
     Role::letrec_syntax},
    {"syntax-rules", "(syntax-rules [ellipsis] (literal...) (pattern template)...)",
     "A hygienic macro, which rewrites a form by the first rule whose pattern matches it.", 1, any,
     nullptr},
    {"%if-keyword", "(%if-keyword form then else)", "Chooses by whether form names syntax.", 3, 3,
     expand_if_keyword},
    {"%fork", "(%fork kind expression...)", "What the parallel constructs expand to.", 2, any,
     expand_fork},
    {"syntax-error", "(syntax-error message irritant...)",
     "Signals an error as soon as it is expanded.", 1, any, expand_syntax_error},
    {"include", "(include file...)",
     "Stands for the forms in the files, whose names are relative to the including file.", 1, any,
     nullptr, Role::splice,
     [](Forms files, const Origin* at) { return included_forms(files, at, false); }},
    {"include-ci", "(include-ci file...)", "As include, but folds the letter case of names.", 1,
     any, nullptr, Role::splice,
     [](Forms files, const Origin* at) { return included_forms(files, at, true); }},
    {"cond-expand", "(cond-expand (requirement form...)...)",
     "Stands for the forms of the first clause whose requirement is met: a feature, (library "
     "name), "
     "else, or an and, or or not of those.",
     0, any, nullptr, Role::splice, chosen_forms},
    {"import", "(import set...)",
     "Binds what libraries export. A set is a library's name, or an only, except, prefix or rename "
     "of a set.",
     0, any, nullptr, Role::import},
    {"define-library", "(define-library name declaration...)",
     "Defines a library by export, Role::import, begin, include, include-ci, "
     "include-library-declarations and cond-expand. It runs when first imported.",
     1, any, nullptr, Role::define_library},
    auxiliary("else", "Marks the last clause of cond, case, guard or cond-expand."),
    auxiliary("=>", "In a clause of cond or case, hands the value to a procedure."),
    auxiliary("unquote", "In a quasiquote, stands for a value; also written ,x."),
    auxiliary("unquote-splicing",
              "In a quasiquote, stands for a list's elements; also written ,@x."),
    auxiliary("...", "In syntax-rules, repeats what it follows."),
    auxiliary("_", "In a pattern of syntax-rules, matches anything."),
};

}  // namespace

std::span<const SyntaxForm> syntax_forms() { return form_table; }

}  // namespace fuda::pailisp
