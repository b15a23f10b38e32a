// The macros that nearly every program uses. Being in C++, they expand while a function is
// compiled.

#include <vector>

#include "builtins/builtin.h"
#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/lists.h"
#include "vm/names.h"

namespace fuda {
namespace {

Value quoted(Value datum) { return list({symbols::quote, datum}); }

// The parts of a form from number `first` on.
Value from(const std::vector<Value>& items, std::size_t first) {
  return list_of(std::span(items).subspan(first));
}

// What follows the first two parts, shared with the form so that its source positions stay known.
Value after_two(Value form) { return expect<Cons>(form.as<Cons>().cdr()).cdr(); }

Value definition(Value form, Value (*make)(Value parameters, Value body)) {
  const std::vector<Value> items = parts(form, 2);
  if (!touched(items[0]).is<Symbol>()) wrong_type(items[0], "a symbol as the name");
  return list({symbols::putd, quoted(items[0]), quoted(make(items[1], after_two(form)))});
}

Value make_lambda(Value parameters, Value body) {
  return list({symbols::lambda, parameters}, body);
}

// `do` binds and steps its variables together, and `do*` one after another.
Value iteration(Value form, bool in_turn) {
  const std::vector<Value> items = parts(form, 2);
  ListBuilder bindings;
  ListBuilder steps;
  for (const Value index : parts(items[0])) {
    const std::vector<Value> spec =
        touched(index).is<Cons>() ? parts(index, 1, 3) : std::vector{index};
    bindings.add(list({spec[0], spec.size() > 1 ? spec[1] : nil()}));
    if (spec.size() < 3) continue;
    if (in_turn) {
      steps.add(list({symbols::setq, spec[0], spec[2]}));
    } else {
      steps.add(spec[0]);
      steps.add(spec[2]);
    }
  }
  ListBuilder statements;
  if (touched(items[1]).is<Cons>()) {
    const Cons end = expect<Cons>(items[1]);
    statements.add(list({symbols::cond, list({end.car(), cons(symbols::exit, end.cdr())})}));
  }
  for (const Value statement : std::span(items).subspan(2)) statements.add(statement);
  statements.add(cons(in_turn ? symbols::progn : symbols::setq, steps.finish()));
  return list({in_turn ? symbols::lets : symbols::let, bindings.finish(),
               cons(symbols::loop, statements.finish())});
}

Value stepping(Value form, Symbol operation) {
  const std::vector<Value> items = parts(form, 2, 2);
  return list({symbols::setq, items[0], list({operation, items[0], items[1]})});
}

// A loop that both `return` and `exit` can leave. `turn` is its statements.
Value common_loop(Value bindings, Value end_test, Value result, std::initializer_list<Value> turn) {
  const Value end = list({symbols::cond, list({end_test, cons(symbols::exit, result)})});
  return list({symbols::let, bindings,
               list({symbols::prog, nil(),
                     list({symbols::leave, list({symbols::loop, end}, list(turn))})})});
}

Symbol hidden_variable(const char* name) { return Symbol::make(String::make(name)); }

}  // namespace

MACRO("defun", "(defun name parameters form...)",
      "Defines a function. A parameter is a symbol or, if optional, (symbol default-form...).",
      [](Value form) { return definition(form, make_lambda); });

MACRO("macro", "(macro name (arguments) form...)",
      "Defines a macro, whose one parameter is bound to the list of the unevaluated arguments.",
      [](Value form) {
        return definition(form, [](Value parameters, Value body) -> Value {
          return cons(symbols::macro, make_lambda(parameters, body));
        });
      });

MACRO("defmacro", "(defmacro name pattern form...)",
      "Defines a macro, whose arguments are matched against the pattern as by match.",
      [](Value form) {
        return definition(form, [](Value pattern, Value body) -> Value {
          return cons(symbols::macro, make_expander(pattern, body));
        });
      });

MACRO("do", "(do ((variable init [next])...) (end-test result...) form...)",
      "Repeats the forms until end-test holds, stepping all the variables together.",
      [](Value form) { return iteration(form, false); });

MACRO("do*", "(do* ((variable init [next])...) (end-test result...) form...)",
      "Like do, but binds and steps the variables one after another.",
      [](Value form) { return iteration(form, true); });

MACRO("incr", "(incr variable amount)", "Adds the fixnum amount to the variable.",
      [](Value form) { return stepping(form, symbols::plus); });

MACRO("decr", "(decr variable amount)", "Subtracts the fixnum amount from the variable.",
      [](Value form) { return stepping(form, symbols::minus); });

MACRO("if", "(if test then else...)",
      "Evaluates then if test is not nil, and otherwise the else forms.", [](Value form) {
        const std::vector<Value> items = parts(form, 2);
        return list({symbols::cond, list({items[0], items[1]}),
                     list({t(), cons(symbols::progn, from(items, 2))})});
      });

MACRO("when", "(when test form...)", "Evaluates the forms if test is not nil.", [](Value form) {
  const std::vector<Value> items = parts(form, 1);
  return list({symbols::cond, list({items[0], cons(symbols::progn, from(items, 1))})});
});

MACRO("unless", "(unless test form...)", "Evaluates the forms if test is nil.", [](Value form) {
  const std::vector<Value> items = parts(form, 1);
  return list(
      {symbols::cond, list({items[0], nil()}), list({t(), cons(symbols::progn, from(items, 1))})});
});

MACRO("let*", "(let* ((variable form)...) form...)", "Another name for lets.",
      [](Value form) { return cons(symbols::lets, form); });

MACRO("case", "(case key (keys form...)...)",
      "Like selectq, except that otherwise also matches anything, and nil nothing.",
      [](Value form) {
        const std::vector<Value> items = parts(form, 1);
        ListBuilder clauses;
        for (const Value item : std::span(items).subspan(1)) {
          const Cons clause = require_cons(item, "a clause");
          const Value keys = touched(clause.car());
          if (keys == nil()) continue;
          clauses.add(keys == symbols::otherwise.get() ? cons(t(), clause.cdr()) : clause);
        }
        return list({symbols::selectq, items[0]}, clauses.finish());
      });

MACRO("dolist", "(dolist (variable list [result]) form...)",
      "Evaluates the forms for each element. Both return and exit leave it.", [](Value form) {
        const std::vector<Value> items = parts(form, 1);
        const std::vector<Value> spec = parts(items[0], 2, 3);
        const Symbol rest = hidden_variable("rest");
        return common_loop(list({list({rest, spec[1]}), list({spec[0], nil()})}),
                           list({symbols::atom, rest}),
                           cons(list({symbols::setq, spec[0], nil()}), from(spec, 2)),
                           {list({symbols::setq, spec[0], list({symbols::car, rest})}),
                            cons(symbols::progn, from(items, 1)),
                            list({symbols::setq, rest, list({symbols::cdr, rest})})});
      });

MACRO(
    "dotimes", "(dotimes (variable count [result]) form...)",
    "Evaluates the forms with the variable from 0 up to count - 1. Both return and exit leave it.",
    [](Value form) {
      const std::vector<Value> items = parts(form, 1);
      const std::vector<Value> spec = parts(items[0], 2, 3);
      const Symbol count = hidden_variable("count");
      return common_loop(list({list({count, spec[1]}), list({spec[0], Fixnum(0)})}),
                         list({symbols::at_least, spec[0], count}), from(spec, 2),
                         {cons(symbols::progn, from(items, 1)),
                          stepping(list({spec[0], Fixnum(1)}), symbols::plus)});
    });

}  // namespace fuda
