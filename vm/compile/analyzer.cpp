#include "vm/compile/analyzer.h"

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/process/bindings.h"

namespace fuda {
namespace {

// After each so many levels of nesting, a form becomes a function of its own, which dynamic scope
// allows. That is compiled when it is reached, so the compiler's recursion stays shallow.
constexpr std::uint32_t levels_per_unit = 400;
// Macro expansions count too, so this is also what stops a macro that expands without end.
constexpr std::uint32_t max_levels = 50'000;
constexpr std::size_t max_parts = std::size_t{1} << 22;

class NestedForm final : public Function {
 public:
  NestedForm(Value form, std::uint32_t depth)
      : Function(Source::form, nil(), form), depth_(depth) {}

 private:
  void analyze(Unit& unit) override { Analyzer(unit, depth_).analyze_function(); }

  std::uint32_t depth_;
};

Symbol variable_name(Value name) {
  if (!name.is<Symbol>()) wrong_type(name, "a symbol as a variable");
  require_assignable(name.as<Symbol>());
  return name.as<Symbol>();
}

}  // namespace

std::vector<Value> parts(Value list, std::size_t least, std::size_t most) {
  std::vector<Value> items;
  for (; goes_on(list); list = list.as<Cons>().cdr()) {
    if (items.size() == max_parts) fail(Fault::number_of_arguments, nil(), "the form is endless");
    items.push_back(list.as<Cons>().car());
  }
  if (items.size() < least)
    fail(Fault::number_of_arguments, nil(), "a part of the form is missing");
  if (items.size() > most) fail(Fault::number_of_arguments, nil(), "the form has too many parts");
  return items;
}

Cons require_cons(Value value, const char* expected) {
  if (!(value = touched(value)).is<Cons>()) wrong_type(value, expected);
  return value.as<Cons>();
}

std::pair<Value, Value> let_binding(Value binding) {
  const std::vector<Value> pair = parts(binding);
  if (pair.size() != 2) {
    fail(Fault::number_of_arguments, nil(), "each binding must be (variable form)");
  }
  return {pair[0], pair[1]};
}

Analyzer::Analyzer(Unit& unit, std::uint32_t depth)
    : unit_(unit),
      is_library_(unit.function->is_library()),
      depth_(depth),
      depth_limit_((depth / levels_per_unit + 1) * levels_per_unit) {}

void Analyzer::analyze_function() {
  const Value source = unit_.function->source();
  if (!is_library_) resolved(source, Reach::code);
  if (unit_.function->source_kind() == Function::Source::form) {
    unit_.body = form(source);
  } else {
    const Cons rest = require_cons(source.as<Cons>().cdr(), "a parameter list and a body");
    analyze_parameters(rest.car());
    unit_.body = body(rest.cdr());
  }
  unit_.finish_analysis();
}

void Analyzer::analyze_parameters(Value list) {
  Nodes parameters;
  for (const Value item : parts(list)) {
    if (item.is<Cons>()) {
      parameters.push_back(variable(item.as<Cons>().car(), body(item.as<Cons>().cdr())));
    } else {
      parameters.push_back(variable(item, nullptr));
      unit_.arity.min = static_cast<std::uint32_t>(parameters.size());
    }
    enter(parameters.back());
    list = list.as<Cons>().cdr();
  }
  unit_.arity.max = static_cast<std::uint32_t>(parameters.size());
  if (is_library_ && list != nil()) {
    parameters.push_back(variable(list, constant(nil())));
    enter(parameters.back());
    unit_.arity.max = Arity::unlimited;
  }
  unit_.parameters = unit_.copy(parameters);
}

void Analyzer::analyze_expansion(Node& deferred, Value expansion) {
  environment_ = deferred.environment;
  origin_ = deferred.origin;
  deferred.target = form(expansion);
  deferred.value = expansion;
  deferred.number = ++unit_.expansions;
  unit_.finish_analysis();
}

Node* Analyzer::form(Value source) {
  if (source.is<Symbol>()) return variable_reference(source.as<Symbol>());
  if (!source.is<Cons>()) return constant(source);
  const Nesting nesting(*this);
  origin_ = unit_.make_origin(source, origin_);
  if (is_too_deep()) return nested_form(source);
  try {
    return compound(source.as<Cons>());
  } catch (const LispError& error) {
    return failure(error);
  }
}

bool Analyzer::is_too_deep() const { return depth_ >= depth_limit_; }

Node* Analyzer::nested_form(Value source) {
  if (depth_ >= max_levels) {
    return failure({Fault::stack_overflow, nil(),
                    "forms and macro expansions are nested more than " +
                        std::to_string(max_levels) + " deep"});
  }
  Node* const node = make(NodeKind::call);
  node->value = Procedure::of(*make_pinned<NestedForm>(source, depth_));
  return node;
}

Nodes Analyzer::forms(Value sources) {
  Nodes nodes;
  for (const Value source : parts(sources)) nodes.push_back(form(source));
  return nodes;
}

Node* Analyzer::variable_reference(Symbol name) {
  if (name == nil()) return constant(name);
  for (Node* node = environment_; node != nullptr; node = node->environment) {
    if (node->kind == NodeKind::variable && node->value == name) return reference(node);
  }
  if (name == t()) return constant(name);
  Node* const node = make(NodeKind::free);
  node->value = name;
  return node;
}

Node* Analyzer::compound(Cons source) {
  const Value head = source.car();
  if (head.is<Symbol>()) return named_operator(head.as<Symbol>(), source);
  if (is_lambda_expression(head)) {
    if (Node* const node = open_code_lambda(*this, head.as<Cons>(), source.cdr())) return node;
  } else if (!head.is<Procedure>()) {
    fail(Fault::function, head, "{} is not a function");
  }
  Nodes operands = forms(source.cdr());
  if (head.is<Procedure>()) {
    Node* const node = make(NodeKind::call, operands);
    node->value = head;
    return node;
  }
  operands.insert(operands.begin(), constant(head));
  return make(NodeKind::funcall, operands);
}

Node* Analyzer::named_operator(Symbol name, Cons source) {
  const Value definition = is_library_ ? name->original : name->definition;
  if (const SpecialForm* const special = special_form(definition)) {
    rely_on_definition(name);
    return special->analyze(*this, source.cdr());
  }
  if (is_macro(definition)) {
    // An expander in C++ looks at nothing but the form, so it need not wait.
    Builtin* const expander = as_builtin(definition.as<Cons>().cdr());
    if (expander == nullptr || definition != name->original) return defer(source);
    rely_on_definition(name);
    const Value arguments = source.cdr();
    return form(expander->call(&arguments, 1));
  }
  const Value procedure = is_library_ ? definition : name->procedure;
  if (!procedure.is<Procedure>()) return defer(source);
  return function_call(name, procedure.as<Procedure>(), source.cdr());
}

Node* Analyzer::function_call(Symbol name, Procedure procedure, Value arguments) {
  if (Node* const node = call_with_stealable(*this, name, procedure, arguments)) return node;
  if (procedure == name->original) {
    if (Node* const node = open_code(*this, name, arguments)) {
      rely_on_definition(name);
      return node;
    }
  }
  Node* const node = make(NodeKind::call, forms(arguments));
  node->value = is_library_ ? Value(procedure) : name;
  if (!is_library_) unit_.assume({Assumption::Kind::function, name, nil()});
  return node;
}

Node* Analyzer::defer(Cons source) {
  Node* const node = make(NodeKind::deferred);
  node->value = source;
  node->environment = environment_;
  node->depth = depth_;
  return node;
}

void Analyzer::rely_on_definition(Symbol name) {
  if (!is_library_) unit_.assume({Assumption::Kind::definition, name, name->definition});
}

bool Analyzer::relies_on_original(Symbol name) {
  if (!is_library_ && name->definition != name->original) return false;
  rely_on_definition(name);
  return true;
}

Node* Analyzer::make(NodeKind kind, std::span<Node* const> operands) {
  return unit_.make_node(kind, operands, origin_);
}

Node* Analyzer::constant(Value value) {
  Node* const node = make(NodeKind::constant);
  node->value = value;
  return node;
}

Node* Analyzer::sequence(std::span<Node* const> nodes) {
  if (nodes.empty()) return constant(nil());
  return nodes.size() == 1 ? nodes[0] : make(NodeKind::sequence, nodes);
}

Node* Analyzer::call(Symbol name, std::initializer_list<Node*> arguments) {
  Node* const node = make(NodeKind::call, arguments);
  node->value = name->original;
  return node;
}

Node* Analyzer::primitive(Op op, Symbol name, std::initializer_list<Node*> operands) {
  Node* const node = make(NodeKind::primitive, operands);
  node->op = op;
  // The operators that are spelled in letters take any number, and those in signs only fixnums.
  const Builtin* const builtin = as_builtin(name->original);
  node->takes_flonums = builtin != nullptr && builtin->spelling()[0] >= 'a';
  node->value = name->original;
  node->number = static_cast<std::uint32_t>(operands.size());
  return node;
}

Node* Analyzer::failure(const LispError& error) {
  const Symbol handler = intern(fault_table[static_cast<std::size_t>(error.fault)].handler);
  return call(symbols::fail,
              {constant(handler), constant(error.culprit), constant(String::make(error.cause))});
}

Node* Analyzer::variable(Value name, Node* initial) {
  // Programs do name a variable t. It is private, so that t stays a constant for every callee.
  const Symbol symbol = name == t() ? name.as<Symbol>() : variable_name(name);
  Node* const node = initial != nullptr ? temporary(initial) : make(NodeKind::variable);
  node->value = symbol;
  node->is_private = symbol == t() || (is_library_ && !symbol->is_system_variable);
  if (node->is_private) return node;
  note_binding(symbol);
  if (!node->is_observed()) unit_.assume({Assumption::Kind::unobserved, symbol, nil()});
  return node;
}

Node* Analyzer::temporary(Node* initial) {
  Node* const node = make(NodeKind::variable, {initial});
  node->is_private = true;
  return node;
}

Node* Analyzer::reference(Node* variable) {
  Node* const node = make(NodeKind::local);
  node->target = variable;
  return node;
}

Node* Analyzer::place(Value name) {
  Node* const bound_t = name == t() ? variable_reference(name.as<Symbol>()) : nullptr;
  if (bound_t != nullptr && bound_t->kind == NodeKind::local) return bound_t;
  return variable_reference(variable_name(name));
}

Node* Analyzer::block(NodeKind kind) {
  Node* const node = make(kind);
  node->is_private = is_library_;
  return node;
}

Node* Analyzer::leave(Node* block, Node* value) {
  Node* const node = make(NodeKind::leave, {value});
  node->target = block;
  return node;
}

Node* Analyzer::innermost(NodeKind kind) const {
  for (Node* node = environment_; node != nullptr && node->kind != NodeKind::branch;
       node = node->environment) {
    if (node->kind == kind) return node;
  }
  return nullptr;
}

}  // namespace fuda
