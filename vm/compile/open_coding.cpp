// The functions of UtiLisp that compile to instructions and not to calls.

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/lists.h"
#include "vm/names.h"

namespace fuda {
namespace {

// One call that may be open-coded.
struct Call {
  Analyzer& a;
  Symbol name;
  Value argument_list;
  std::vector<Value> arguments;
};

// Each of these returns null, having analysed nothing, if the call does not have its shape.
using Coder = Node* (*)(const Call&);

template <Op Opcode, std::size_t Count>
Node* instruction(const Call& call) {
  if (call.arguments.size() != Count) return nullptr;
  Node* const node = call.a.primitive(Opcode, call.name, {});
  call.a.set_operands(*node, call.a.forms(call.argument_list));
  node->number = Count;
  return node;
}

// A function of one argument that is a binary instruction with a fixed second operand.
template <Op Opcode, int Operand>
Node* with_operand(const Call& call) {
  if (call.arguments.size() != 1) return nullptr;
  Node* const node = call.a.primitive(
      Opcode, call.name, {call.a.form(call.arguments[0]), call.a.constant(Fixnum(Operand))});
  node->number = 1;
  return node;
}

// An operator of any number of arguments. All of them are evaluated before the first is combined.
template <Op Opcode>
Node* fold(const Call& call) {
  constexpr std::size_t most = 8;
  if (call.arguments.size() <= 2) return instruction<Opcode, 2>(call);
  if (call.arguments.size() > most) return nullptr;
  Analyzer& a = call.a;
  Nodes operands = a.forms(call.argument_list);
  const auto is_plain = [](const Node* node) {
    return node->kind == NodeKind::constant || node->kind == NodeKind::local;
  };
  Nodes variables;
  if (!std::all_of(operands.begin() + 2, operands.end(), is_plain)) {
    for (Node*& operand : operands) {
      variables.push_back(a.temporary(operand));
      operand = a.reference(variables.back());
    }
  }
  Node* result = operands[0];
  for (Node* operand : std::span(operands).subspan(1)) {
    result = a.primitive(Opcode, call.name, {result, operand});
  }
  return variables.empty() ? result : a.bind(NodeKind::let, variables, [result] { return result; });
}

// `path` spells the accessors as the name `cadr` does.
Node* accessor_path(const Call& call, std::string_view path) {
  if (call.arguments.size() != 1) return nullptr;
  Node* node = call.a.form(call.arguments[0]);
  for (auto letter = path.rbegin(); letter != path.rend(); ++letter) {
    node = call.a.primitive(*letter == 'a' ? Op::Car : Op::Cdr, call.name, {node});
  }
  return node;
}

Node* composed_accessor(const Call& call) {
  const std::string_view name = as_builtin(call.name->original)->spelling();
  return accessor_path(call, name.substr(1, name.size() - 2));
}

template <std::size_t Index>
Node* ordinal(const Call& call) {
  return accessor_path(call, std::string_view("addd").substr(0, Index + 1));
}

Node* negation(const Call& call) {
  if (call.arguments.size() != 1) return nullptr;
  return call.a.make(NodeKind::negation, {call.a.form(call.arguments[0])});
}

Node* short_list(const Call& call) {
  constexpr std::size_t most = 5;
  if (call.arguments.empty() || call.arguments.size() > most) return nullptr;
  const Nodes items = call.a.forms(call.argument_list);
  Node* node = call.a.primitive(Op::Singleton, symbols::ncons, {items.back()});
  for (auto item = items.rbegin() + 1; item != items.rend(); ++item) {
    node = call.a.primitive(Op::Cons, symbols::cons, {*item, node});
  }
  return node;
}

Node* funcall(const Call& call) {
  if (call.arguments.empty()) return nullptr;
  return call.a.make(NodeKind::funcall, call.a.forms(call.argument_list));
}

Node* apply(const Call& call) {
  if (call.arguments.size() != 2) return nullptr;
  return call.a.make(NodeKind::apply, call.a.forms(call.argument_list));
}

// As a function `cr` is the identity, but a call of it by name is a critical region.
Node* region(const Call& call) {
  return call.arguments.empty() ? nullptr : call.a.form(region_form(call.argument_list));
}

// `return` and `exit`. A block of this function that is around here is the innermost one.
template <NodeKind Block>
Node* leave(const Call& call) {
  Node* const block = call.a.innermost(Block);
  return block != nullptr ? call.a.leave(block, call.a.body(call.argument_list)) : nullptr;
}

// The parameters of a lambda expression, if there are so many and none is optional.
std::optional<std::vector<Value>> plain_parameters(Cons lambda, std::size_t count) {
  std::vector<Value> names = parts(lambda.cdr().as<Cons>().car());
  const auto is_symbol = [](Value name) { return name.is<Symbol>(); };
  if (names.size() != count || !std::all_of(names.begin(), names.end(), is_symbol)) return {};
  return names;
}

Node* inline_lambda(Analyzer& a, Cons lambda, std::span<const Value> names, const Nodes& values) {
  const Analyzer::Nesting nesting(a);
  Nodes variables;
  for (std::size_t i = 0; i < names.size(); ++i)
    variables.push_back(a.variable(names[i], values[i]));
  return a.bind(NodeKind::let, variables, [&] { return a.body(lambda.cdr().as<Cons>().cdr()); });
}

// The lambda expression in `(function (lambda ...))` or `'(lambda ...)`.
std::optional<Cons> literal_lambda(Analyzer& a, Value form) {
  const std::vector<Value> items = parts(form);
  if (items.size() != 2 || !is_lambda_expression(items[1])) return {};
  if (items[0] != symbols::function.get() && items[0] != symbols::quote.get()) return {};
  if (!a.relies_on_original(items[0].as<Symbol>())) return {};
  return items[1].as<Cons>();
}

enum class Visits { elements, tails };
enum class Results { dropped, listed, joined };

// A mapping function with a literal lambda expression becomes a loop, in which the variables around
// it are local and so stay unobserved.
template <Visits Visited, Results Result>
Node* mapping(const Call& call) {
  Analyzer& a = call.a;
  const auto lambda =
      call.arguments.size() == 2 ? literal_lambda(a, call.arguments[1]) : std::nullopt;
  const auto names = lambda ? plain_parameters(*lambda, 1) : std::nullopt;
  if (!lambda || !names) return nullptr;

  Node* const rest = a.temporary(a.form(call.arguments[0]));
  // The list itself, or a cons that the results hang from.
  Node* const head = a.temporary(
      Result == Results::dropped ? a.reference(rest)
                                 : a.primitive(Op::Singleton, symbols::ncons, {a.constant(nil())}));
  Node* const last = a.temporary(a.reference(head));

  Node* item = a.reference(rest);
  if (Visited == Visits::elements) item = a.primitive(Op::Car, symbols::car, {item});
  Node* step = inline_lambda(a, *lambda, *names, {item});
  Node* result = a.reference(head);
  if (Result != Results::dropped) {
    step = Result == Results::listed
               ? a.primitive(Op::Collect, symbols::cons, {step, a.reference(last)})
               : a.call(symbols::splice, {a.reference(last), step});
    step = a.assign(a.reference(last), step);
    result = a.primitive(Op::Cdr, symbols::cdr, {result});
  }

  Node* const loop = a.block(NodeKind::loop);
  loop->is_private = true;
  Node* const at_end = a.primitive(Op::JumpUnlessCons, symbols::atom, {a.reference(rest)});
  Node* const advance = a.primitive(Op::Cdr, symbols::cdr, {a.reference(rest)});
  a.set_operands(*loop, Nodes{a.make(NodeKind::choice, {at_end, a.leave(loop, result)}), step,
                              a.assign(a.reference(rest), advance)});
  return a.make(NodeKind::lets, {rest, head, last, loop});
}

struct Row {
  std::string_view names;  // Separated by spaces.
  Coder coder;
};

constexpr Row table[] = {
    {"not null", negation},
    {"consp listp", instruction<Op::JumpIfCons, 1>},
    {"atom", instruction<Op::JumpUnlessCons, 1>},
    {"symbolp", instruction<Op::JumpIfSymbol, 1>},
    {"fixp", instruction<Op::JumpIfFixnum, 1>},
    {"numberp", instruction<Op::JumpIfNumber, 1>},
    {"vectorp", instruction<Op::JumpIfVector, 1>},
    {"eq", instruction<Op::JumpIfEq, 2>},
    {"neq", instruction<Op::JumpUnlessEq, 2>},
    {"equal", instruction<Op::JumpIfEqual, 2>},

    {"=", instruction<Op::JumpIfSame, 2>},
    {"# <>", instruction<Op::JumpUnlessSame, 2>},
    {"< lessp", instruction<Op::JumpIfLess, 2>},
    {"> greaterp", instruction<Op::JumpIfGreater, 2>},
    {">=", instruction<Op::JumpUnlessLess, 2>},
    {"<=", instruction<Op::JumpUnlessGreater, 2>},
    {"0= zerop", with_operand<Op::JumpIfSame, 0>},
    {"0< plusp", with_operand<Op::JumpIfGreater, 0>},
    {"0> minusp", with_operand<Op::JumpIfLess, 0>},
    {"+ plus", fold<Op::Add>},
    {"- difference", fold<Op::Subtract>},
    {"* times", fold<Op::Multiply>},
    {"/", fold<Op::Quotient>},
    {"quotient", instruction<Op::Quotient, 2>},  // A later flonum changes the first division.
    {"\\ remainder", instruction<Op::Remainder, 2>},
    {"1+ add1", with_operand<Op::Add, 1>},
    {"1- sub1", with_operand<Op::Subtract, 1>},
    {"logand", fold<Op::BitAnd>},
    {"logor", fold<Op::BitOr>},
    {"logxor", fold<Op::BitXor>},

    {"<$", instruction<Op::JumpIfFlonumLess, 2>},
    {">$", instruction<Op::JumpIfFlonumGreater, 2>},
    {">=$", instruction<Op::JumpUnlessFlonumLess, 2>},
    {"<=$", instruction<Op::JumpUnlessFlonumGreater, 2>},
    {"+$", fold<Op::FlonumAdd>},
    {"-$", fold<Op::FlonumSubtract>},
    {"*$", fold<Op::FlonumMultiply>},
    {"/$", fold<Op::FlonumDivide>},

    {"car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr "
     "caadar caaddr cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar "
     "cddddr",
     composed_accessor},
    {"first", ordinal<0>},
    {"second", ordinal<1>},
    {"third", ordinal<2>},
    {"fourth", ordinal<3>},
    {"cons", instruction<Op::Cons, 2>},
    {"ncons", instruction<Op::Singleton, 1>},
    {"list", short_list},
    {"rplaca", instruction<Op::SetCar, 2>},
    {"rplacd", instruction<Op::SetCdr, 2>},
    {"vector-length", instruction<Op::VectorLength, 1>},
    {"vref", instruction<Op::VectorRef, 2>},
    {"vset", instruction<Op::VectorSet, 3>},
    {"sref", instruction<Op::StringRef, 2>},

    {"cr", region},
    {"funcall", funcall},
    {"apply", apply},
    {"return", leave<NodeKind::prog>},
    {"exit", leave<NodeKind::loop>},
    {"map", mapping<Visits::tails, Results::dropped>},
    {"mapc", mapping<Visits::elements, Results::dropped>},
    {"maplist", mapping<Visits::tails, Results::listed>},
    {"mapcar", mapping<Visits::elements, Results::listed>},
    {"mapcon", mapping<Visits::tails, Results::joined>},
    {"mapcan", mapping<Visits::elements, Results::joined>},
};

// By the bits of Fuda's own definition, which is a procedure that lives for ever.
std::unordered_map<Word, Coder> coders;

}  // namespace

Value region_form(Value forms) {
  const auto call = [](Symbol name) { return cons(name->original, nil()); };
  const Value enter =
      list({symbols::cond, list({call(symbols::enter_region)}), list({call(symbols::regain)})});
  return list({symbols::progn, call(symbols::isolate),
               list({symbols::unwind_protect, list({symbols::progn, enter}, forms),
                     call(symbols::leave_region)})});
}

void define_open_coding() {
  for (const Row& row : table) {
    for (std::size_t start = 0; start < row.names.size();) {
      const std::size_t end = std::min(row.names.find(' ', start), row.names.size());
      coders[intern(row.names.substr(start, end - start))->original.bits()] = row.coder;
      start = end + 1;
    }
  }
}

Node* open_code(Analyzer& analyzer, Symbol name, Value arguments) {
  const auto found = coders.find(name->original.bits());
  if (found == coders.end()) return nullptr;
  return found->second({analyzer, name, arguments, parts(arguments)});
}

Node* open_code_lambda(Analyzer& analyzer, Cons lambda, Value arguments) {
  const auto names = plain_parameters(lambda, parts(arguments).size());
  return names ? inline_lambda(analyzer, lambda, *names, analyzer.forms(arguments)) : nullptr;
}

}  // namespace fuda
