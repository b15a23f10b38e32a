// UtiLisp's special forms. Each is one row of the table at the end, and one function.

#include <algorithm>

#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/future.h"
#include "vm/names.h"

namespace fuda {
namespace {

// What follows the first part of a form that must have one.
Value after_first(Value arguments) {
  parts(arguments, 1);
  return arguments.as<Cons>().cdr();
}

Value first(Value arguments) { return parts(arguments, 1)[0]; }

// A constant is taken for what it seems to be, so a future is fetched when the code runs.
Node* quote(Analyzer& a, Value arguments) {
  const Value datum = first(arguments);
  if (datum.is<Future>()) return a.call(symbols::car, {a.constant(cons(datum, nil()))});
  return a.constant(datum);
}

Node* function(Analyzer& a, Value arguments) {
  const Value designator = first(arguments);
  if (!a.is_library()) return a.constant(designator);
  if (designator.is<Symbol>()) {
    const Value original = designator.as<Symbol>()->original;
    if (!original.is<Procedure>()) fail(Fault::function, designator, "the library lacks {}");
    return a.constant(original);
  }
  return a.constant(
      Procedure::of(*make_pinned<Function>(Function::Source::library, designator, designator)));
}

Node* comment(Analyzer& a, Value /*arguments*/) { return a.constant(nil()); }

Node* progn(Analyzer& a, Value arguments) { return a.body(arguments); }

Node* prog1(Analyzer& a, Value arguments) {
  Node* const kept = a.temporary(a.form(first(arguments)));
  return a.bind(NodeKind::let, {kept}, [&] {
    return a.sequence({a.body(after_first(arguments)), a.reference(kept)});
  });
}

Node* prog2(Analyzer& a, Value arguments) {
  return a.sequence({a.form(first(arguments)), prog1(a, after_first(arguments))});
}

Node* let(Analyzer& a, Value arguments) {
  Nodes variables;
  for (const Value binding : parts(first(arguments))) {
    const auto [name, form] = let_binding(binding);
    variables.push_back(a.variable(name, a.form(form)));
  }
  return a.bind(NodeKind::let, variables, [&] { return a.body(after_first(arguments)); });
}

// Each binding is `variable` or `(variable form...)`, and sees the ones before it.
template <class Inner>
Node* bind_in_turn(Analyzer& a, Value bindings, Inner inner) {
  Nodes operands;
  for (const Value binding : parts(bindings)) {
    operands.push_back(binding.is<Cons>()
                           ? a.variable(binding.as<Cons>().car(), a.body(binding.as<Cons>().cdr()))
                           : a.variable(binding, a.constant(nil())));
    a.enter(operands.back());
  }
  operands.push_back(inner());
  return a.make(NodeKind::lets, operands);
}

Node* lets(Analyzer& a, Value arguments) {
  return bind_in_turn(a, first(arguments), [&] { return a.body(after_first(arguments)); });
}

Node* conjunction(Analyzer& a, Value arguments) {
  const Nodes tests = a.forms(arguments);
  return tests.empty() ? a.constant(t()) : a.make(NodeKind::conjunction, tests);
}

Node* disjunction(Analyzer& a, Value arguments) {
  Nodes operands;
  for (Node* test : a.forms(arguments)) operands.insert(operands.end(), {test, nullptr});
  return a.make(NodeKind::choice, operands);
}

Node* cond(Analyzer& a, Value arguments) {
  Nodes operands;
  add_clauses(a, arguments, operands, [&](Value test, Value consequents) {
    operands.push_back(a.form(test));
    operands.push_back(consequents.is<Cons>() ? a.body(consequents) : nullptr);
  });
  return a.make(NodeKind::choice, operands);
}

Node* prog_body(Analyzer& a, Value statements) {
  Node* const block = a.block(NodeKind::prog);
  const std::vector<Value> items = parts(statements);
  // The labels come first, so that a statement can go forward.
  Nodes operands(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i].is<Cons>()) continue;
    operands[i] = a.make(NodeKind::label);
    operands[i]->value = items[i];
    operands[i]->target = block;
  }
  a.set_operands(*block, operands);
  a.enter(block);
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i].is<Cons>()) {
      block->operands[i] = a.form(items[i]);
    } else {
      block->operands[i]->is_passed = true;
    }
  }
  return block;
}

Node* prog(Analyzer& a, Value arguments) {
  // A `return` in an initial form ends this prog too, so a second block stands around the bindings.
  Node* const outer = a.block(NodeKind::prog);
  a.enter(outer);
  Node* const inner =
      bind_in_turn(a, first(arguments), [&] { return prog_body(a, after_first(arguments)); });
  const auto variables = inner->operands.first(inner->operands.size() - 1);
  if (std::all_of(variables.begin(), variables.end(), [](const Node* variable) {
        return variable->operands[0]->kind == NodeKind::constant;
      })) {
    return inner;
  }
  a.set_operands(*outer, Nodes{a.leave(outer, inner)});
  return outer;
}

Node* go(Analyzer& a, Value arguments) {
  const Value tag = first(arguments);
  bool leaves_branch = false;
  for (const Node* block = a.environment(); block != nullptr; block = block->environment) {
    leaves_branch = leaves_branch || block->kind == NodeKind::branch;
    if (Node* const label = block->label_for(tag)) {
      label->is_loop_head = label->is_passed;
      if (leaves_branch) break;
      Node* const node = a.make(NodeKind::go);
      node->target = label;
      return node;
    }
  }
  return a.call(symbols::go, {a.constant(tag)});
}

Node* loop(Analyzer& a, Value arguments) {
  Node* const block = a.block(NodeKind::loop);
  a.enter(block);
  a.set_operands(*block, a.forms(arguments));
  return block;
}

template <NodeKind Guard>
Node* guard(Analyzer& a, Value arguments) {
  return a.make(Guard, {a.form(first(arguments)), a.body(after_first(arguments))});
}

Node* setq(Analyzer& a, Value arguments) {
  const std::vector<Value> items = parts(arguments);
  // Old programs break a page with (setq ^L nil), and the reader takes that form feed for a blank.
  if (items.size() == 1 && items[0] == nil()) return a.constant(nil());
  if (items.size() % 2 != 0)
    fail(Fault::number_of_arguments, nil(), "a variable has no value form");
  Nodes operands;
  for (std::size_t i = 0; i < items.size(); i += 2) {
    operands.insert(operands.end(), {a.place(items[i]), a.form(items[i + 1])});
  }
  return items.empty() ? a.constant(nil()) : a.make(NodeKind::assignment, operands);
}

Node* push(Analyzer& a, Value arguments) {
  const std::vector<Value> items = parts(arguments, 2, 2);
  return a.assign(a.place(items[1]),
                  a.primitive(Op::Cons, symbols::cons, {a.form(items[0]), a.place(items[1])}));
}

Node* pop(Analyzer& a, Value arguments) {
  const Value name = parts(arguments, 1, 1)[0];
  Node* const head = a.temporary(a.primitive(Op::Car, symbols::car, {a.place(name)}));
  return a.bind(NodeKind::let, {head}, [&] {
    return a.sequence({a.assign(a.place(name), a.primitive(Op::Cdr, symbols::cdr, {a.place(name)})),
                       a.reference(head)});
  });
}

constexpr SpecialForm special_forms[] = {
    {"quote", "(quote datum)", "The datum, unevaluated. 'datum is short for it.", quote},
    {"function", "(function fn)",
     "The name or lambda expression fn, unevaluated. It makes no closure.", function},
    {"comment", "(comment anything...)", "Evaluates nothing, and returns nil.", comment},
    {"progn", "(progn form...)", "Evaluates the forms in turn, and returns the last value.", progn},
    {"prog1", "(prog1 first form...)", "Evaluates the forms in turn, and returns the first value.",
     prog1},
    {"prog2", "(prog2 first second form...)",
     "Evaluates the forms in turn, and returns the second value.", prog2},
    {"let", "(let ((variable form)...) form...)",
     "Evaluates every initial form, then binds the variables around the body.", let},
    {"lets", "(lets ((variable form...)...) form...)",
     "Binds each variable in turn, so that its initial forms see the ones before.", lets},
    {"and", "(and form...)", "Stops with nil at the first nil; otherwise the last value, or t.",
     conjunction},
    {"or", "(or form...)", "The first value that is not nil; the later forms are not evaluated.",
     disjunction},
    {"cond", "(cond (test form...)...)",
     "Evaluates the forms of the first clause whose test is not nil. A clause without forms gives "
     "its test's value.",
     cond},
    {"selectq", "(selectq key (pattern form...)...)",
     "Evaluates the first clause whose pattern is eq to the key, is a list that holds it, or is t.",
     analyze_selectq},
    {"match", "(match key (pattern form...)...)",
     "Evaluates the first clause whose pattern has the key's shape. A symbol in a pattern is bound "
     "to the part that it meets; nil, another atom or a quoted datum must be eq to it.",
     analyze_match},
    {"prog", "(prog (variable-or-binding...) tag-or-statement...)",
     "Binds as lets does and runs the statements, among which go jumps and return leaves.", prog},
    {"go", "(go tag)", "Goes on at the tag, in the innermost active prog that has it.", go},
    {"loop", "(loop form...)", "Evaluates the forms again and again, until exit is called.", loop},
    {"catch", "(catch tag form...)",
     "Evaluates the forms, unless a throw to the tag's value ends them early.",
     guard<NodeKind::catcher>},
    {"unwind-protect", "(unwind-protect form cleanup...)",
     "Evaluates form, and then the clean-up forms however it is left.", guard<NodeKind::protector>},
    {"setq", "(setq variable form...)",
     "Evaluates every form, and then assigns each value to the variable before it.", setq},
    {"push", "(push item variable)", "Adds the item to the front of the variable's list.", push},
    {"pop", "(pop variable)", "Removes the first element of the variable's list, and returns it.",
     pop},
};

}  // namespace

void define_special_forms() {
  Word number = marker::first_special_form;
  for (const std::span<const SpecialForm> table :
       {std::span<const SpecialForm>(special_forms), parallel_forms()}) {
    for (const SpecialForm& form : table) {
      const Symbol name = intern(form.name);
      name->original = marker::make(number++);
      if (form.name[0] != '%') name->definition = name->original;
    }
  }
}

const SpecialForm* special_form(Value definition) {
  if (!marker::test(definition) || marker::number(definition) < marker::first_special_form) {
    return nullptr;
  }
  const std::size_t index = marker::number(definition) - marker::first_special_form;
  constexpr std::size_t sequential = std::size(special_forms);
  return index < sequential ? &special_forms[index] : &parallel_forms()[index - sequential];
}

}  // namespace fuda
