#include "vm/compile/pailisp/lowering.h"

#include <algorithm>

#include "vm/compile/pailisp/scope.h"
#include "vm/names.h"

namespace fuda::pailisp {
namespace {

using Shape = Lambda::Shape;

bool is_true(const Node& node) {
  return node.kind == NodeKind::constant && node.value != constants::false_value;
}

bool is_boolean(const Node& node) {
  return node.kind == NodeKind::negation || (node.kind == NodeKind::primitive && is_test(node.op));
}

// How many expressions a procedure may have, with those that it calls, to be put in line.
constexpr int inlining_budget = 30;

bool is_small(const Expr& expression, int& budget);

// The lambda expression of a procedure that is the program's own and small. Otherwise null.
const Lambda* small_procedure(Value procedure, std::size_t arguments, int& budget) {
  if (!procedure.is<Procedure>() || as_builtin(procedure) != nullptr) return nullptr;
  auto& function = static_cast<Function&>(*procedure.as<Procedure>().get());
  if (function.dialect() != Dialect::pailisp || function.is_library()) return nullptr;
  const Lambda& lambda = static_cast<SchemeFunction&>(function).lambda();
  const bool fits = lambda.free.empty() && lambda.takes_exactly(arguments);
  return fits && is_small(*lambda.body, budget) ? &lambda : nullptr;
}

// Whether it makes no procedure, and calls none but builtins and small ones.
bool is_small(const Expr& expression, int& budget) {
  if (--budget < 0 || expression.kind == ExprKind::lambda) return false;
  // The report of a misspelt variable looks for the right name in the function that is running.
  if (expression.kind == ExprKind::global &&
      load_shared(expression.value.as<Symbol>()->value) == absent) {
    return false;
  }
  Arguments operands = expression.operands;
  if (expression.kind == ExprKind::call) {
    const Expr& head = *operands[0];
    operands = operands.subspan(1);
    const Value callee =
        head.kind == ExprKind::global ? head.value.as<Symbol>()->procedure : head.value;
    if (as_builtin(callee) == nullptr &&
        small_procedure(callee, operands.size(), budget) == nullptr) {
      return false;
    }
  }
  return std::ranges::all_of(operands, [&](const Expr* operand) {
    return operand == nullptr || is_small(*operand, budget);
  });
}

bool ends_in_its_last_operand(const Node& node) {
  return node.kind == NodeKind::sequence || node.kind == NodeKind::lets;
}

}  // namespace

Procedure SchemeFunction::of(Tree& tree, Lambda& lambda) {
  if (lambda.function == nullptr) {
    const Source kind = tree.is_library ? Source::library : Source::lambda;
    lambda.function = make_pinned<SchemeFunction>(kind, lambda.name, &tree, &lambda);
  }
  return Procedure::of(*lambda.function);
}

void SchemeFunction::analyze(Unit& unit) {
  const Lambda& source = lambda();
  Lowering(unit, *tree_).lower_function(source);
}

void SchemeFunction::trace(gc::Visitor& visitor) {
  Function::trace(visitor);
  visitor.visit(tree_);
}

void Lowering::lower_function(const Lambda& lambda) {
  origin_ = lambda.origin;
  unit_.arity = lambda.arity;
  Nodes parameters;
  for (std::size_t i = 0; i < lambda.parameters.size(); ++i) {
    const bool is_rest = lambda.arity.max == Arity::unlimited && i + 1 == lambda.parameters.size();
    parameters.push_back(temporary(constant(is_rest ? nil() : absent)));
  }
  if (lambda.shape == Shape::closure && !lambda.needs.empty()) unit_.closure = temporary(nullptr);
  if (lambda.self != nullptr && lambda.shape == Shape::closure) {
    contents_[lambda.self] = unit_.closure != nullptr ? reference(unit_.closure)
                                                      : constant(Procedure::of(*unit_.function));
  }
  for (std::uint32_t i = 0; i < lambda.needs.size(); ++i) {
    Node* content = make(NodeKind::captured);
    content->number = i;
    if (lambda.shape == Shape::lifted) {
      content = reference(parameters.emplace_back(temporary(nullptr)));
      unit_.arity.max = ++unit_.arity.min;
    }
    contents_[lambda.needs[i]] = content;
  }
  unit_.parameters = unit_.copy(parameters);
  unit_.body = body_of(lambda, parameters);
  unit_.finish_analysis();
}

// Expressions ------------------------------------------------------------------------------------

Node* Lowering::lower(const Expr& expression) {
  const Level level(expression.origin);
  const Origin* const outer = std::exchange(origin_, placed(expression.origin));
  Node* const node = lower_here(expression);
  origin_ = outer;
  return node;
}

// In a procedure that has been put in line, the forms around it give way to those around the call.
const Origin* Lowering::placed(const Origin* origin) {
  if (inlined_.lambda == nullptr) return origin;
  std::vector<Value> forms;
  for (; origin != nullptr && origin != inlined_.lambda->origin->outer; origin = origin->outer) {
    forms.push_back(origin->form);
  }
  origin = inlined_.mark;
  for (; !forms.empty(); forms.pop_back()) origin = unit_.make_origin(forms.back(), origin);
  return origin;
}

Node* Lowering::lower_here(const Expr& expression) {
  switch (expression.kind) {
    case ExprKind::constant: return constant(expression.value);
    case ExprKind::local: return value_of(*expression.variable);
    case ExprKind::global: return global(expression.value.as<Symbol>());
    case ExprKind::set_local:
      return command(store(*expression.variable, lower(*expression.operands[0])));
    case ExprKind::set_global:
      return command(make(NodeKind::assignment,
                          {global(expression.value.as<Symbol>()), lower(*expression.operands[0])}));
    case ExprKind::choice: return make(NodeKind::choice, lower_all(expression.operands));
    case ExprKind::conjunction: return make(NodeKind::conjunction, lower_all(expression.operands));
    case ExprKind::lambda: return closure(*expression.lambda);
    case ExprKind::call: return application(expression);
    case ExprKind::fork: return fork(expression);
    case ExprKind::stealable: return lower(*expression.operands[0]);
    default: return block(expression);
  }
}

Nodes Lowering::lower_all(Arguments expressions) {
  Nodes nodes;
  nodes.reserve(expressions.size());
  for (const Expr* each : expressions) nodes.push_back(each != nullptr ? lower(*each) : nullptr);
  return nodes;
}

// Variables --------------------------------------------------------------------------------------

Node* Lowering::content_of(const Variable& variable) {
  if (variable.constant != nullptr) return constant(variable.constant->value);
  if (variable.procedure != nullptr && variable.procedure->shape == Shape::constant) {
    return closure(*variable.procedure);
  }
  const auto found = contents_.find(&variable);
  // A closure of the same group that is yet to be made.
  return found != contents_.end() ? copy(*found->second) : truth(false);
}

// A box is a cons, with the value in its car.
Node* Lowering::value_of(const Variable& variable) {
  Node* const content = content_of(variable);
  return variable.is_boxed() ? primitive(Op::LoadCell, variable.name, {content}) : content;
}

Node* Lowering::store(const Variable& variable, Node* value) {
  return primitive(Op::StoreCell, variable.name, {value, content_of(variable)});
}

Node* Lowering::global(Symbol variable) {
  Node* const node = make(NodeKind::free);
  node->value = variable;
  return node;
}

void Lowering::bind(const Variable& variable, Node* value, Nodes& variables) {
  if (variable.is_boxed())
    value = primitive(Op::Singleton, symbols::ncons.get()->original, {value});
  contents_[&variable] = share(value, variables);
}

// `parameters` are variables of the IR.
Node* Lowering::body_of(const Lambda& lambda, const Nodes& parameters) {
  Nodes boxes;
  for (std::size_t i = 0; i < lambda.parameters.size(); ++i) {
    bind(*lambda.parameters[i], reference(parameters[i]), boxes);
  }
  return let(std::move(boxes), lower(*lambda.body));
}

Node* Lowering::in_place(const Lambda& lambda, const Nodes& values) {
  Nodes variables;
  Nodes shared;
  for (Node* value : values) shared.push_back(share(value, variables));
  for (std::size_t i = 0; i < values.size(); ++i) bind(*lambda.parameters[i], shared[i], variables);
  return let(std::move(variables), lower(*lambda.body));
}

Node* Lowering::with_escape(const Lambda& lambda) {
  Node* const prog = escapes_[lambda.parameters[0]] = make(NodeKind::prog);
  prog->is_private = true;
  prog->operands = unit_.copy(Nodes{leaving(lower(*lambda.body), prog)});
  return prog;
}

// Whatever has no value to keep is done on the way to the next variable's, so the result is flat.
Node* Lowering::block(const Expr& expression) {
  const std::span<Variable* const> names = expression.variables;
  Nodes variables;
  Nodes effects;
  for (const Variable* name : names) {
    if (name != nullptr && name->is_early) bind(*name, constant(absent), variables);
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] != nullptr && names[i]->procedure != nullptr) {
      const std::size_t first = i;
      while (i + 1 < names.size() && names[i + 1] != nullptr && names[i + 1]->procedure != nullptr)
        ++i;
      make_closures(names.subspan(first, i + 1 - first), variables, effects);
      continue;
    }
    Node* const value = lower(*expression.operands[i]);
    if (names[i] == nullptr) {
      effects.push_back(for_effect(value));
    } else if (names[i]->is_early) {
      effects.push_back(store(*names[i], value));
    } else if (names[i]->constant == nullptr) {
      bind(*names[i], after(effects, value), variables);
    }
  }
  return let(std::move(variables), after(effects, lower(*expression.operands.back())));
}

Node* Lowering::fork(const Expr& expression) {
  const bool has_body = expression.rule == Rule::all;
  Nodes branches =
      lower_all(Arguments(expression.operands)
                    .first(has_body ? expression.variables.size() : expression.operands.size()));
  for (Node*& branch : branches) branch = make(NodeKind::branch, {branch});
  Node* const node =
      unit_.make_fork(expression.rule, branches,
                      static_cast<std::size_t>(expression.value.as<Fixnum>().get()), origin_);
  if (!has_body) return node;
  Nodes variables;
  for (const Variable* variable : expression.variables) {
    contents_[variable] = reference(variables.emplace_back(temporary(nullptr)));
  }
  Node* const result = let(std::move(variables), lower(*expression.operands.back()));
  result->target = node;
  return result;
}

// Closures that capture each other are made first and completed afterwards.
void Lowering::make_closures(std::span<Variable* const> group, Nodes& variables, Nodes& effects) {
  std::vector<std::tuple<const Variable*, std::uint32_t, const Variable*>> gaps;
  for (const Variable* name : group) {
    Lambda& lambda = *name->procedure;
    if (lambda.shape != Shape::closure) continue;
    for (std::uint32_t i = 0; i < lambda.needs.size(); ++i) {
      if (!contents_.contains(lambda.needs[i])) gaps.emplace_back(name, i, lambda.needs[i]);
    }
    bind(*name, after(effects, closure(lambda)), variables);
  }
  for (const auto& [holder, index, held] : gaps) {
    effects.push_back(make(NodeKind::recapture, {content_of(*holder), content_of(*held)}));
    effects.back()->number = index;
  }
}

Node* Lowering::closure(Lambda& lambda) {
  const Value function = SchemeFunction::of(tree_, lambda);
  if (lambda.needs.empty()) return constant(function);
  Nodes captured;
  for (const Variable* variable : lambda.needs) captured.push_back(content_of(*variable));
  Node* const node = make(NodeKind::closure, captured);
  node->value = function;
  return node;
}

// Calls ------------------------------------------------------------------------------------------

Node* Lowering::application(const Expr& expression) {
  const Expr& callee = *expression.operands[0];
  const Arguments arguments = Arguments(expression.operands).subspan(1);
  Node* node = nullptr;
  if (callee.kind == ExprKind::local && escapes_.contains(callee.variable)) {
    node = make(NodeKind::leave, lower_all(arguments));
    node->target = escapes_[callee.variable];
  } else if (callee.kind == ExprKind::local && callee.variable->procedure != nullptr) {
    node = local_call(*callee.variable, arguments);
  } else if (callee.kind == ExprKind::global) {
    node = global_call(callee.value.as<Symbol>(), arguments);
  } else if (callee.kind == ExprKind::constant && callee.value.is<Procedure>() &&
             !callee.value.is<Closure>()) {
    node = open_code(*this, callee.value, arguments);
    if (node == nullptr) node = call(callee.value, lower_all(arguments));
  }
  return node != nullptr ? node : make(NodeKind::funcall, lower_all(expression.operands));
}

Node* Lowering::local_call(const Variable& callee, Arguments arguments) {
  Lambda& lambda = *callee.procedure;
  if (lambda.shape == Shape::loop) return loop_call(lambda, arguments);
  if (int budget = inlining_budget; lambda.shape != Shape::closure && !tree_.is_library &&
                                    lambda.takes_exactly(arguments.size()) &&
                                    is_small(*lambda.body, budget)) {
    return inline_call(lambda, arguments);
  }
  Nodes operands = lower_all(arguments);
  if (lambda.shape == Shape::lifted) {
    for (const Variable* variable : lambda.needs) operands.push_back(content_of(*variable));
  }
  Node* const node = call(SchemeFunction::of(tree_, lambda), operands);
  if (lambda.shape == Shape::closure && !lambda.needs.empty()) node->target = content_of(callee);
  return node;
}

Node* Lowering::inline_call(const Lambda& lambda, Arguments arguments) {
  const Nodes values = lower_all(arguments);
  const Inlined outer = std::exchange(inlined_, {&lambda, unit_.make_origin(lambda.name, origin_)});
  Node* const node = in_place(lambda, values);
  inlined_ = outer;
  return node;
}

Node* Lowering::loop_call(const Lambda& lambda, Arguments arguments) {
  const Nodes values = lower_all(arguments);
  if (const auto running = loops_.find(&lambda); running != loops_.end()) {
    return repeat(running->second.label, running->second.variables, values);
  }
  Loop& entered = loops_[&lambda] = {make_label(), {}};
  for (Node* value : values) entered.variables.push_back(temporary(value));
  Node* const node =
      let(entered.variables, loop(entered.label, body_of(lambda, entered.variables)));
  loops_.erase(&lambda);
  return node;
}

// Null if nothing is known of what the variable will hold.
Node* Lowering::global_call(Symbol callee, Arguments arguments) {
  const Value procedure = callee->procedure;
  if (procedure == marker::unbound || is_ever_assigned(callee)) return nullptr;
  int budget = inlining_budget;
  const Lambda* const small = small_procedure(procedure, arguments.size(), budget);
  if (Node* const node = small != nullptr ? inline_call(*small, arguments)
                                          : open_code(*this, procedure, arguments)) {
    unit_.assume({Assumption::Kind::definition, callee, procedure});
    return node;
  }
  unit_.assume({Assumption::Kind::function, callee, nil()});
  return call(callee, lower_all(arguments));
}

// Loops ------------------------------------------------------------------------------------------

Node* Lowering::make_label() {
  Node* const label = make(NodeKind::label);
  label->is_loop_head = true;
  return label;
}

Node* Lowering::repeat(Node* label, const Nodes& variables, const Nodes& values) {
  Node* const jump = make(NodeKind::go);
  jump->target = label;
  Nodes pairs;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i]->kind == NodeKind::local && values[i]->target == variables[i]) continue;
    pairs.insert(pairs.end(), {reference(variables[i]), values[i]});
  }
  return pairs.empty() ? jump : make(NodeKind::sequence, {make(NodeKind::assignment, pairs), jump});
}

Node* Lowering::loop(Node* label, Node* body) {
  Node* const prog = label->target = make(NodeKind::prog);
  prog->is_private = true;
  prog->operands = unit_.copy(Nodes{label, leaving(body, prog)});
  return prog;
}

// Makes each value of the node leave the prog. Near the leaves, the generator can move the way out
// of a loop off its straight path.
Node* Lowering::leaving(Node* node, Node* prog) {
  const std::span<Node*> operands = node->operands;
  if (node->kind == NodeKind::go || node->kind == NodeKind::leave) return node;
  if (ends_in_its_last_operand(*node)) {
    operands.back() = leaving(operands.back(), prog);
    return node;
  }
  if (node->kind == NodeKind::conjunction) {
    Node* const last = operands.back();
    node->operands = operands.first(operands.size() - 1);
    Node* const fails = make(NodeKind::negation, {node});
    return leaving(make(NodeKind::choice, {fails, truth(false), truth(true), last}), prog);
  }
  if (node->kind == NodeKind::choice) {
    if (operands.back() == nullptr) {
      operands.back() = std::exchange(operands[operands.size() - 2], truth(true));
    }
    bool has_bare_test = false;
    for (std::size_t i = 0; i < operands.size(); i += 2) {
      if (operands[i + 1] == nullptr && is_boolean(*operands[i])) operands[i + 1] = truth(true);
      has_bare_test = has_bare_test || operands[i + 1] == nullptr;
    }
    if (!has_bare_test) {
      for (std::size_t i = 1; i < operands.size(); i += 2) operands[i] = leaving(operands[i], prog);
      return node;
    }
  }
  Node* const exit = make(NodeKind::leave, {node});
  exit->target = prog;
  return exit;
}

// Nodes ------------------------------------------------------------------------------------------

// Drops the alternative of an `if` that has none, and with it a jump.
Node* Lowering::for_effect(Node* node) {
  std::span<Node*>& operands = node->operands;
  if (ends_in_its_last_operand(*node)) for_effect(operands.back());
  if (node->kind == NodeKind::choice && operands.size() > 2 && operands.back() != nullptr &&
      operands.back()->kind == NodeKind::constant && is_true(*operands[operands.size() - 2])) {
    operands = operands.first(operands.size() - 2);
  }
  return node;
}

Node* Lowering::after(Nodes& effects, Node* value) {
  if (effects.empty()) return value;
  effects.push_back(value);
  return make(NodeKind::sequence, std::exchange(effects, {}));
}

Node* Lowering::make(NodeKind kind, const Nodes& operands) {
  return unit_.make_node(kind, operands, origin_);
}

Node* Lowering::constant(Value value) {
  Node* const node = make(NodeKind::constant);
  node->value = value;
  return node;
}

Node* Lowering::command(Node* node) {
  return make(NodeKind::sequence, {node, constant(constants::unspecified)});
}

Node* Lowering::primitive(Op op, Value builtin, const Nodes& operands) {
  Node* const node = make(NodeKind::primitive, operands);
  node->op = op;
  node->value = builtin;
  node->number = static_cast<std::uint32_t>(operands.size());
  node->takes_flonums = true;
  return node;
}

Node* Lowering::call(Value callee, const Nodes& arguments) {
  Node* const node = make(NodeKind::call, arguments);
  node->value = callee;
  return node;
}

Node* Lowering::temporary(Node* initial) {
  Node* const node = make(NodeKind::variable, {initial});
  node->is_private = true;
  return node;
}

Node* Lowering::reference(Node* variable) {
  Node* const node = make(NodeKind::local);
  node->target = variable;
  return node;
}

// A slot changes only when its loop starts again, which ends the scope of whatever shares it.
Node* Lowering::share(Node* value, Nodes& variables) {
  if (value->kind == NodeKind::local || value->kind == NodeKind::constant) return value;
  return reference(variables.emplace_back(temporary(value)));
}

// A site is known by its node, so no node may be used twice.
Node* Lowering::copy(const Node& shared) {
  Node* const node = make(shared.kind);
  node->value = shared.value;
  node->target = shared.target;
  node->number = shared.number;
  return node;
}

Node* Lowering::let(Nodes variables, Node* body) {
  if (variables.empty()) return body;
  variables.push_back(body);
  return make(NodeKind::lets, variables);
}

}  // namespace fuda::pailisp
