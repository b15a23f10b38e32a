// The generator: calls and primitives.

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/compile/generator.h"
#include "vm/names.h"

namespace fuda {
namespace {

// The forms of an instruction that have the second operand built in.
constexpr std::pair<Op, Op> constant_forms[] = {
    {Op::Add, Op::AddImmediate},
    {Op::Subtract, Op::SubtractImmediate},
    {Op::JumpIfSame, Op::JumpIfSameImmediate},
    {Op::JumpUnlessSame, Op::JumpUnlessSameImmediate},
    {Op::JumpIfLess, Op::JumpIfLessImmediate},
    {Op::JumpUnlessLess, Op::JumpUnlessLessImmediate},
    {Op::JumpIfGreater, Op::JumpIfGreaterImmediate},
    {Op::JumpUnlessGreater, Op::JumpUnlessGreaterImmediate},
    {Op::JumpIfEq, Op::JumpIfEqConstant},
    {Op::JumpUnlessEq, Op::JumpUnlessEqConstant},
    {Op::JumpIfEqual, Op::JumpIfEqConstant},
};

bool fits_immediate(Value value) {
  const std::int64_t scaled = value.as<Fixnum>().scaled();
  return value.is<Fixnum>() && scaled == static_cast<std::int32_t>(scaled);
}

bool suits(Op general, Op special, Value constant) {
  if (info(special).has(Operand::Immediate)) return fits_immediate(constant);
  return general != Op::JumpIfEqual || constant.is<Symbol>() || constant.is<Fixnum>();
}

// The procedure that a call node would run now.
Value callee_of(const Node& call) {
  return call.value.is<Symbol>() ? call.name()->procedure : call.value;
}

}  // namespace

void Generator::call(const Node& node, Destination destination) {
  const State outside = state_;
  const Slot base = outside.top;
  const bool is_named = node.value.is<Symbol>();
  const bool is_careful = is_named && variant_.is_careful;
  const bool is_tail = destination.kind == Destination::Kind::tail;
  // UtiLisp fetches the definition before the arguments, and PaiLisp after them.
  if (is_careful && !is_pailisp_) {
    careful_call(node);
    return deliver(base, destination);
  }
  if (is_named && !is_pailisp_) open_scope(Scope::Kind::pending_call, &node, base, 0);
  ++state_.top;
  if (is_tail && !is_careful && is_self_call(node)) return self_call(node);
  arguments(node.operands);
  sample_before_call(node);
  const auto count = static_cast<std::uint32_t>(node.operands.size());
  if (is_careful) {
    out_.emit(Op::LoadFree, {base, node.value});
    site(node, std::exchange(state_, outside), fallback_role);
    return call_through_base(node, count, destination);
  }
  if (node.target != nullptr) emit(*node.target, into(base));
  state_ = outside;
  if (Builtin* const builtin = as_builtin(callee_of(node));
      builtin != nullptr && builtin->arity().accepts(count)) {
    out_.emit(Op::CallBuiltin, {base, count, callee_of(node)});
  } else {
    out_.emit(is_tail && is_pailisp_ ? Op::TailCall : Op::Call, {base, count});
  }
  site(node, state_);
  if (is_sampled_ && is_predefined(callee_of(node))) sample_after_call(node);
  deliver(base, destination);
}

void Generator::arguments(std::span<Node* const> operands) {
  for (const Node* operand : operands) push(*operand);
}

// The profiler's safepoints (sampling.h). The arguments are live at the first, and the result, in
// the first free slot, at the second.
void Generator::sample_before_call(const Node& node) {
  if (is_sampled_) poll(node, out_.make_label(), before_call_role);
}

void Generator::sample_after_call(const Node& node) {
  if (!is_sampled_) return;
  const State outside = state_;
  open_scope(Scope::Kind::temporaries, nullptr, state_.top++, 1);
  poll(node, out_.make_label(), after_call_role);
  state_ = outside;
}

// Fetches the definition first, and leaves the form to `eval` if it is not a function's.
void Generator::careful_call(const Node& node) {
  const State outside = state_;
  const Slot base = outside.top;
  const Label otherwise = out_.make_label();
  const Label done = out_.make_label();
  out_.emit(Op::Fetch, {base, node.value, otherwise});
  open_scope(Scope::Kind::temporaries, nullptr, base, 1);
  ++state_.top;
  arguments(node.operands);
  sample_before_call(node);
  state_ = outside;
  out_.emit(Op::CallValue, {base, static_cast<std::uint32_t>(node.operands.size())});
  site(node, state_);
  sample_after_call(node);
  jump(done);
  out_.bind(otherwise);
  constant(node.origin->form, into(base + 1));
  runtime_call(node, symbols::eval, 1, fallback_role);
  out_.bind(done);
}

// A call that can be a jump. It hides all the caller's variables, so UtiLisp allows it too.
bool Generator::is_self_call(const Node& node) const {
  return callee_of(node) == Procedure::of(*unit_.function) &&
         node.operands.size() == unit_.parameters.size() && unit_.arity.max != Arity::unlimited;
}

void Generator::self_call(const Node& node) {
  const auto parameters = unit_.parameters;
  if (std::none_of(parameters.begin(), parameters.end(),
                   [this](const Node* parameter) { return is_in_cell(*parameter); })) {
    assign_all(parameters, node.operands);
  } else {
    const Slot first = state_.top;
    arguments(node.operands);
    leave_scopes(no_scope);
    for (Slot i = 0; i < parameters.size(); ++i) deliver(first + i, into(1 + i));
  }
  out_.emit(Op::Loop, {restart_});
}

void Generator::indirect_call(const Node& node, Destination destination) {
  const State outside = state_;
  arguments(node.operands);
  sample_before_call(node);
  state_ = outside;
  call_through_base(node, static_cast<std::uint32_t>(node.operands.size() - 1), destination);
}

void Generator::call_through_base(const Node& node, std::uint32_t count, Destination destination) {
  const bool is_tail = is_pailisp_ && destination.kind == Destination::Kind::tail;
  Op op = is_tail ? Op::TailCallProcedure : is_pailisp_ ? Op::CallProcedure : Op::CallValue;
  if (node.kind == NodeKind::apply) op = is_tail ? Op::TailApply : Op::Apply;
  out_.emit(op, {state_.top, count});
  site(node, state_);
  sample_after_call(node);
  deliver(state_.top, destination);
}

// Calls one of the builtins that serve compiled code. The arguments are in the slots after the top.
void Generator::runtime_call(const Node& node, Symbol name, std::uint32_t count,
                             std::uint32_t role) {
  out_.emit(Op::CallBuiltin, {state_.top, count, name->original});
  site(node, state_, role);
}

// If the node is a deferred form that this variant has compiled in, starts its code.
const Node* Generator::expansion(const Node& node) {
  if (node.kind != NodeKind::deferred || node.number == 0 || node.number > variant_.expansions) {
    return nullptr;
  }
  if (node.number > variant_.layout) out_.add_landing(&node, state_.scope, 0);
  return node.target;
}

void Generator::deferred(const Node& node, Destination destination) {
  if (const Node* const inner = expansion(node)) return emit(*inner, destination);
  runtime_call(node, symbols::defer, 0);
  deliver(state_.top, destination);
}

// Brings the operands into slots. A variable that the later operands cannot change is used where it
// is. One in a cell, like a constant, is loaded last, into a slot that the site does not count as
// live: the instruction's retry starts at those loads.
Generator::Inputs Generator::gather(std::span<Node* const> operands) {
  Inputs inputs{};
  std::array<bool, max_operands> is_late{};
  for (std::size_t i = 0; i < operands.size(); ++i) {
    const NodeKind kind = resolved(*operands[i]).kind;
    const auto later = operands.subspan(i + 1);
    is_late[i] =
        kind == NodeKind::constant ||
        (kind == NodeKind::local &&
         std::all_of(later.begin(), later.end(), [this](Node* node) { return is_simple(*node); }));
    if (!is_late[i]) inputs.slots[i] = push(*operands[i]);
  }
  inputs.state = state_;
  inputs.retry = out_.offset();
  for (std::size_t i = 0; i < operands.size(); ++i) {
    if (!is_late[i]) continue;
    const Node& operand = resolved(*operands[i]);
    const auto slot = slot_of(operand);
    inputs.slots[i] = slot ? *slot : state_.top++;
    emit(operand, into(inputs.slots[i]));
  }
  return inputs;
}

// The best instruction for the primitive. `registers` become the operands that it takes in slots.
Op Generator::choose_form(const Node& node, std::span<Node* const>& registers) const {
  registers = node.operands;
  if (info(node.op).has(Operand::Immediate)) registers = registers.first(registers.size() - 1);
  const Node& last = resolved(*node.operands.back());
  if (last.kind != NodeKind::constant) return node.op;
  for (const auto& [general, special] : constant_forms) {
    if (general == node.op && suits(general, special, last.value)) {
      registers = registers.first(1);
      return special;
    }
  }
  return node.op;
}

// `output` is the slot for the result, or the label of a test.
void Generator::operation(const Node& node, Op op, const Inputs& inputs, Assembler::Argument output,
                          bool inverted) {
  std::array<Assembler::Argument, max_operands> arguments{output, output, output};
  std::size_t next = 0;
  for (std::size_t i = 0; i < info(op).count; ++i) {
    const Operand kind = info(op).kinds[i];
    if (kind == Operand::In) {
      arguments[i] = inputs.slots[next++];
    } else if (kind == Operand::Immediate || kind == Operand::Constant) {
      arguments[i] = resolved(*node.operands.back()).value;
    }
  }
  out_.emit(op, std::span(arguments).first(info(op).count));
  out_.add_site(
      {nullptr, &node, main_role, inputs.state.scope, inputs.state.top, 0, inputs.retry, inverted});
}

void Generator::primitive(const Node& node, Destination destination) {
  if (is_test(node.op)) return truth(node, destination);
  // On bignums, these take as long as any builtin.
  const bool is_slow = is_sampled_ && node.op >= Op::Multiply && node.op <= Op::Modulo;
  const State outside = state_;
  const Slot result = is_slow ? outside.top : result_slot(destination);
  std::span<Node* const> registers;
  const Op op = choose_form(node, registers);
  const Inputs inputs = gather(registers);
  operation(node, op, inputs, result);
  if (is_slow) {
    state_ = outside;
    sample_after_call(node);
  }
  if (info(op).has(Operand::Out)) return deliver(result, destination);
  // `vset` returns the value, but `rplaca` and `rplacd` the cons.
  deliver(inputs.slots[op == Op::VectorSet ? 2 : 0], destination);
}

void Generator::primitive_test(const Node& node, Label label, bool when) {
  std::span<Node* const> registers;
  const Op op = choose_form(node, registers);
  operation(node, when ? op : opposite(op), gather(registers), label, !when);
}

}  // namespace fuda
