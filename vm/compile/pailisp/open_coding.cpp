// The procedures of PaiLisp that compile to instructions and not to calls.

#include <algorithm>

#include "vm/compile/pailisp/lowering.h"
#include "vm/compile/pailisp/scope.h"
#include "vm/compile/pailisp/standard.h"

namespace fuda::pailisp {
namespace {

// One call that may be open-coded.
struct Call {
  Lowering& l;
  Value procedure;
  Arguments arguments;

  // An instruction leaves its uncommon cases to a builtin.
  bool has_shape(std::size_t count) const {
    return arguments.size() == count && as_builtin(procedure) != nullptr;
  }
  Node* primitive(Op op, const Nodes& operands) const {
    return l.primitive(op, procedure, operands);
  }
  Node* helper(Op op, std::string_view name, const Nodes& operands) const {
    return l.primitive(op, standard_value(name), operands);
  }
};

// Each of these returns null, having lowered nothing, if the call does not have its shape.
using Coder = Node* (*)(const Call&);

bool is_fixnum(const Node* node) {
  return node->kind == NodeKind::constant && node->value.is<Fixnum>();
}

template <Op Opcode, std::size_t Count>
Node* instruction(const Call& call) {
  return call.has_shape(Count) ? call.primitive(Opcode, call.l.lower_all(call.arguments)) : nullptr;
}

template <Op Opcode, std::size_t Count>
Node* mutation(const Call& call) {
  Node* const node = instruction<Opcode, Count>(call);
  return node != nullptr ? call.l.command(node) : nullptr;
}

// A procedure of one argument that is a binary instruction with a fixed second operand.
template <Op Opcode, auto Operand>
Node* with_operand(const Call& call) {
  if (!call.has_shape(1)) return nullptr;
  Node* const node = call.primitive(Opcode, {call.l.lower(*call.arguments[0]),
                                             call.l.constant(Fixnum(static_cast<int>(Operand)))});
  node->number = 1;
  return node;
}

// Only a second operand can be built into an instruction, so a constant goes there.
Node* constant_last(Node* node) {
  if (node->operands[0]->kind == NodeKind::constant)
    std::swap(node->operands[0], node->operands[1]);
  return node;
}

template <Op Opcode>
Node* combine(const Call& call, Node* a, Node* b) {
  Node* const node = call.primitive(Opcode, {a, b});
  return Opcode == Op::Add ? constant_last(node) : node;
}

// An operator of any number of arguments.
template <Op Opcode>
Node* fold(const Call& call) {
  constexpr std::size_t most = 8;
  const std::size_t count = call.arguments.size();
  if (count < 2 || count > most || !call.has_shape(count)) return nullptr;
  const Nodes operands = call.l.lower_all(call.arguments);
  Node* result = operands[0];
  for (Node* operand : std::span(operands).subspan(1))
    result = combine<Opcode>(call, result, operand);
  return result;
}

// A record's field is numbered by a sum of constants, of any length.
Node* sum(const Call& call) {
  const auto is_small = [](const Expr* term) {
    return term->kind == ExprKind::constant &&
           (term->value == Fixnum(0) || term->value == Fixnum(1));
  };
  if (!std::ranges::all_of(call.arguments, is_small)) return fold<Op::Add>(call);
  return call.l.constant(Fixnum(std::ranges::count(call.arguments, Fixnum(1), &Expr::value)));
}

template <Op Opcode>
Node* symmetric(const Call& call) {
  Node* const node = instruction<Opcode, 2>(call);
  return node != nullptr ? constant_last(node) : nullptr;
}

// `eqv?` and `equal?`, which are `eq?` for most constants.
template <Op Opcode>
Node* equivalence(const Call& call) {
  Node* const node = symmetric<Opcode>(call);
  if (node == nullptr || node->operands[1]->kind != NodeKind::constant) return node;
  const Value other = node->operands[1]->value;
  if (other.is<Fixnum>() || other.is<Symbol>() || other.has_tag(Tag::immediate)) {
    node->op = Op::JumpIfEq;
  }
  return node;
}

Node* is_end_of_file(const Call& call) {
  if (!call.has_shape(1)) return nullptr;
  return call.helper(Op::JumpIfEq, "eq?",
                     {call.l.lower(*call.arguments[0]), call.l.constant(constants::end_of_file)});
}

// (%record-ref record type index) and (%record-set! record type index value). The library gives an
// index that the type has. The builtin is left to signal the error.
Node* record_access(const Call& call) {
  Lowering& l = call.l;
  Nodes variables;
  Nodes operands = l.lower_all(call.arguments);
  if (!is_fixnum(operands[2])) return l.call(call.procedure, operands);
  for (Node*& operand : operands) operand = l.share(operand, variables);
  Node* const index = l.constant(Fixnum(operands[2]->value.as<Fixnum>().get() + 1));
  Node* const record = l.copy(*operands[0]);
  Node* const access =
      operands.size() == 3
          ? call.primitive(Op::FieldRef, {record, index})
          : l.command(call.primitive(Op::FieldSet, {record, l.copy(*operands[3]), index}));
  Node* const misfits =
      call.primitive(Op::JumpUnlessRecordOf, {l.copy(*operands[0]), l.copy(*operands[1])});
  Node* const check = l.make(NodeKind::choice, {misfits, l.call(call.procedure, operands)});
  return l.let(std::move(variables), l.make(NodeKind::sequence, {check, access}));
}

Node* negation(const Call& call) {
  if (call.arguments.size() != 1) return nullptr;
  return call.l.make(NodeKind::negation, call.l.lower_all(call.arguments));
}

// The name spells the path, as `cadr` does.
Node* accessor(const Call& call) {
  if (!call.has_shape(1)) return nullptr;
  const std::string_view name = as_builtin(call.procedure)->spelling();
  Node* node = call.l.lower(*call.arguments[0]);
  for (auto letter = name.rbegin() + 1; *letter != 'c'; ++letter) {
    node = call.primitive(*letter == 'a' ? Op::Car : Op::Cdr, {node});
  }
  return node;
}

Node* short_list(const Call& call) {
  constexpr std::size_t most = 5;
  if (call.arguments.empty()) return call.l.constant(nil());
  if (call.arguments.size() > most || !call.has_shape(call.arguments.size())) return nullptr;
  const Nodes items = call.l.lower_all(call.arguments);
  Node* node = call.primitive(Op::Singleton, {items.back()});
  for (auto item = items.rbegin() + 1; item != items.rend(); ++item) {
    node = call.helper(Op::Cons, "cons", {*item, node});
  }
  return node;
}

Node* apply(const Call& call) {
  constexpr std::size_t most = 8;
  if (call.arguments.size() < 2 || call.arguments.size() > most) return nullptr;
  const Nodes operands = call.l.lower_all(call.arguments);
  Node* all = operands.back();
  for (std::size_t i = operands.size() - 2; i > 0; --i) {
    all = call.helper(Op::Cons, "cons", {operands[i], all});
  }
  return call.l.make(NodeKind::apply, {operands[0], all});
}

const Lambda* literal_lambda(const Expr& expression, std::size_t parameters) {
  const Lambda* const lambda = expression.lambda;
  return lambda != nullptr && lambda->takes_exactly(parameters) ? lambda : nullptr;
}

Node* call_with_values(const Call& call) {
  Lowering& l = call.l;
  const Lambda* const consumer = call.arguments.size() == 2 ? call.arguments[1]->lambda : nullptr;
  if (consumer == nullptr || !consumer->takes_exactly(consumer->parameters.size())) return nullptr;
  const Lambda* const producer = literal_lambda(*call.arguments[0], 0);
  Node* const produced = producer != nullptr
                             ? l.in_place(*producer, {})
                             : l.make(NodeKind::funcall, {l.lower(*call.arguments[0])});
  const std::size_t count = consumer->parameters.size();
  Node* const all =
      l.temporary(l.call(standard_value("%values"), {produced, l.constant(Fixnum(count))}));
  Nodes values;
  for (std::size_t i = 0; i < count; ++i) {
    values.push_back(
        call.helper(Op::FieldRef, "%value-ref", {l.reference(all), l.constant(Fixnum(i))}));
  }
  return l.let({all}, l.in_place(*consumer, values));
}

// With a literal lambda expression and one list, these become loops. The results are gathered in
// reverse, since a continuation that re-enters `map` must not alter what it has returned before.
template <bool KeepsResults>
Node* mapping(const Call& call) {
  Lowering& l = call.l;
  const Lambda* const lambda =
      call.arguments.size() == 2 ? literal_lambda(*call.arguments[0], 1) : nullptr;
  if (lambda == nullptr) return nullptr;
  Node* const rest = l.temporary(l.lower(*call.arguments[1]));
  Node* const results = l.temporary(l.constant(nil()));
  Node* const label = l.make_label();
  Node* step = l.in_place(*lambda, {call.helper(Op::Car, "car", {l.reference(rest)})});
  Node* const next = call.helper(Op::Cdr, "cdr", {l.reference(rest)});
  Node* result = l.constant(constants::unspecified);
  if (KeepsResults) {
    step = call.helper(Op::Cons, "cons", {step, l.reference(results)});
    step = l.make(NodeKind::assignment, {l.reference(results), step});
    result = l.call(standard_value("reverse"), {l.reference(results)});
  }
  Node* const misfit =
      l.call(standard_value("%not-a-list"), {l.constant(call.procedure), l.reference(rest)});
  Node* const finish = l.make(
      NodeKind::choice,
      {call.helper(Op::JumpIfNil, "null?", {l.reference(rest)}), result, l.truth(true), misfit});
  Node* const again =
      l.make(NodeKind::sequence, {Lowering::for_effect(step), l.repeat(label, {rest}, {next})});
  Node* const is_pair = call.helper(Op::JumpIfCons, "pair?", {l.reference(rest)});
  Node* const body = l.make(NodeKind::choice, {is_pair, again, l.truth(true), finish});
  return l.let(KeepsResults ? Nodes{rest, results} : Nodes{rest}, l.loop(label, body));
}

// Whether the call is one that `mapping` makes a loop of.
bool is_mapping_loop(const Expr& call) {
  if (call.operands.size() != 3 || literal_lambda(*call.operands[1], 1) == nullptr) return false;
  const Expr& head = *call.operands[0];
  const bool is_global =
      head.kind == ExprKind::global && !is_ever_assigned(head.value.as<Symbol>());
  if (!is_global && head.kind != ExprKind::constant) return false;
  const Value callee = is_global ? head.value.as<Symbol>()->procedure : head.value;
  return callee == standard_value("for-each") || callee == standard_value("map");
}

// Whether the expression does nothing with the variable but call it, on one argument and from the
// frame that the expression itself runs in.
bool only_escapes_by(const Expr& expression, const Variable* escape) {
  const Level level(expression.origin);
  if (expression.variable == escape || expression.kind == ExprKind::fork ||
      expression.kind == ExprKind::stealable) {
    return false;
  }
  if (const Lambda* const lambda = expression.lambda) {
    return std::ranges::count(lambda->free, escape) == 0 ||
           (lambda->shape == Lambda::Shape::loop && only_escapes_by(*lambda->body, escape));
  }
  Arguments operands = expression.operands;
  if (expression.kind == ExprKind::call) {
    const Expr& head = *operands[0];
    if (head.kind == ExprKind::local && head.variable == escape && operands.size() == 2) {
      operands = operands.subspan(1);
    } else if (is_mapping_loop(expression)) {
      if (!only_escapes_by(*operands[1]->lambda->body, escape)) return false;
      operands = operands.subspan(2);
    }
  }
  return std::ranges::all_of(operands, [escape](const Expr* operand) {
    return operand == nullptr || only_escapes_by(*operand, escape);
  });
}

// A continuation that is used only to leave the lambda expression early need not be captured.
Node* escape(const Call& call) {
  const Lambda* const lambda =
      call.arguments.size() == 1 ? literal_lambda(*call.arguments[0], 1) : nullptr;
  const bool is_local = lambda != nullptr && only_escapes_by(*lambda->body, lambda->parameters[0]);
  return is_local ? call.l.with_escape(*lambda) : nullptr;
}

struct Row {
  std::string_view names;  // Separated by spaces.
  Coder coder;
};

constexpr Row table[] = {
    {"not", negation},
    {"null?", instruction<Op::JumpIfNil, 1>},
    {"pair?", instruction<Op::JumpIfCons, 1>},
    {"vector?", instruction<Op::JumpIfVector, 1>},
    {"eq?", symmetric<Op::JumpIfEq>},
    {"eqv?", equivalence<Op::JumpIfEqv>},
    {"equal?", equivalence<Op::JumpIfEqual>},
    {"symbol?", instruction<Op::JumpIfSchemeSymbol, 1>},
    {"char?", instruction<Op::JumpIfCharacter, 1>},
    {"procedure?", instruction<Op::JumpIfProcedure, 1>},
    {"string?", with_operand<Op::JumpIfKind, Kind::text>},
    {"bytevector?", with_operand<Op::JumpIfKind, Kind::bytevector>},
    {"%values?", with_operand<Op::JumpIfKind, Kind::multiple_values>},
    {"eof-object?", is_end_of_file},

    {"=", symmetric<Op::JumpIfSame>},
    {"<", instruction<Op::JumpIfLess, 2>},
    {">", instruction<Op::JumpIfGreater, 2>},
    {">=", instruction<Op::JumpUnlessLess, 2>},
    {"<=", instruction<Op::JumpUnlessGreater, 2>},
    {"zero?", with_operand<Op::JumpIfSame, 0>},
    {"positive?", with_operand<Op::JumpIfGreater, 0>},
    {"negative?", with_operand<Op::JumpIfLess, 0>},
    {"even?", instruction<Op::JumpIfEven, 1>},
    {"odd?", instruction<Op::JumpUnlessEven, 1>},
    {"+", sum},
    {"-", fold<Op::Subtract>},
    {"*", fold<Op::Multiply>},
    {"/", fold<Op::FlonumDivide>},
    {"quotient truncate-quotient", instruction<Op::Quotient, 2>},
    {"remainder truncate-remainder", instruction<Op::Remainder, 2>},
    {"modulo floor-remainder", instruction<Op::Modulo, 2>},
    {"1+", with_operand<Op::Add, 1>},
    {"1-", with_operand<Op::Subtract, 1>},
    {"bitwise-and", fold<Op::BitAnd>},
    {"bitwise-or bitwise-ior", fold<Op::BitOr>},
    {"bitwise-xor", fold<Op::BitXor>},

    {accessor_names, accessor},
    {"cons", instruction<Op::Cons, 2>},
    {"list", short_list},
    {"set-car!", mutation<Op::SetCar, 2>},
    {"set-cdr!", mutation<Op::SetCdr, 2>},
    {"vector-length", instruction<Op::VectorLength, 1>},
    {"vector-ref", instruction<Op::VectorRef, 2>},
    {"vector-set!", mutation<Op::VectorSet, 3>},
    {"string-length", instruction<Op::TextLength, 1>},
    {"string-ref", instruction<Op::TextRef, 2>},
    {"char=?", instruction<Op::JumpIfSameCharacter, 2>},
    {"char->integer", instruction<Op::CharacterCode, 1>},
    {"bytevector-u8-ref", instruction<Op::ByteRef, 2>},
    {"bytevector-u8-set!", mutation<Op::ByteSet, 3>},
    {"%record?", instruction<Op::JumpIfRecordOf, 2>},
    {"%record-ref %record-set!", record_access},
    {"%value-ref", instruction<Op::FieldRef, 2>},

    {"apply", apply},
    {"call-with-values", call_with_values},
    {"call-with-current-continuation", escape},
    {"map", mapping<true>},
    {"for-each", mapping<false>},
};

// By the bits of the procedure, which lives for ever.
std::unordered_map<Word, Coder> make_coders() {
  std::unordered_map<Word, Coder> coders;
  for (const Row& row : table) {
    for (const std::string_view name : words_of(row.names)) {
      const Value procedure = standard_value(name);
      if (procedure.is<Procedure>()) coders[procedure.bits()] = row.coder;
    }
  }
  return coders;
}

}  // namespace

Node* open_code(Lowering& lowering, Value procedure, Arguments arguments) {
  static const std::unordered_map<Word, Coder> coders = make_coders();
  const auto found = coders.find(procedure.bits());
  return found != coders.end() ? found->second({lowering, procedure, arguments}) : nullptr;
}

}  // namespace fuda::pailisp
