// What each instruction does. A handler takes the operands that its row in opcodes.h lists, does
// the common case, and says how to go on; handlers.cpp makes the code around it.
//
// Rules for the collector:
// - Objects move only at a Poll, and in a builtin that collects on purpose.
// - A handler that cannot finish, for want of memory or anything else, has changed nothing.
// - The process's own pc and stack tops are out of date until `Machine::save`.

#pragma once

#include <cmath>
#include <functional>

#include "gc/checks.h"
#include "vm/compile/function_cache.h"
#include "vm/pailisp/data.h"
#include "vm/process/process.h"

namespace fuda::handlers {

// The registers. They live in machine registers, since every function that sees them is inlined.
struct Machine {
  const Instruction* pc;
  Value* frame;
  ReturnPoint* returns;
  Process* process;
  Value culprit;

  [[gnu::always_inline]] void save() const {
    process->pc = pc;
    process->arguments.top = frame;
    process->functions.top = returns;
  }
  [[gnu::always_inline]] void load() {
    pc = process->pc;
    frame = process->arguments.top;
    returns = process->functions.top;
  }
};

enum class Flow {
  next,        // Go on to the following instruction.
  jumped,      // The handler has set the pc.
  builtin,     // Not the common case: let the builtin that the instruction stands for do it.
  slow,        // Not the common case: see slow_paths.cpp.
  wrong_type,  // A type check failed, on `Machine::culprit`.
  stop,        // The process has ended, or must wait.
};

template <Op>
struct Opcode {};

using Target = const Instruction*;

#define HANDLER(name, ...)                                 \
  template <Checks Mode>                                   \
  [[gnu::always_inline]] inline Flow run(Opcode<Op::name>, \
                                         [[maybe_unused]] Machine& m __VA_OPT__(, ) __VA_ARGS__)

#define REQUIRE(condition, flow) \
  if (!(condition)) [[unlikely]] \
  return Flow::flow

// The check of a field access: in trap mode, one load and no branch.
#define REQUIRE_TYPE(Type, value) REQUIRE((check_type<Type, Mode>(value, m.culprit)), wrong_type)

[[gnu::always_inline]] inline Flow set(Value& slot, Value value) {
  slot = value;
  return Flow::next;
}

[[gnu::always_inline]] inline Flow jump_if(Machine& m, bool condition, Target target) {
  if (!condition) return Flow::next;
  m.pc = target;
  return Flow::jumped;
}

[[gnu::always_inline]] inline Flow store(Value& field, Value value, Flow otherwise) {
  if (gc::must_remember(field, value)) [[unlikely]] {
    return otherwise;
  }
  store_shared(field, value);
  return Flow::next;
}

// Whether a frame that ends at this address can go on without a safepoint.
[[gnu::always_inline]] inline bool may_reach(Word end) {
  if (end <= limits.plain.load(std::memory_order_relaxed)) [[likely]] {
    return true;
  }
  return end <= limits.counted.load(std::memory_order_relaxed) && --limits.quantum_left > 0;
}

// Variables --------------------------------------------------------------------------------------

// Where a free variable's value is, or null if the frames must be searched.
[[gnu::always_inline]] inline Value* location(const Machine& m, Symbol name) {
  const auto index = static_cast<std::uint32_t>(load_shared(name->binding));
  if (index == SymbolRecord::never_bound) return &name->value;
  const Stack<Value>& cells = m.process->cells;
  if (cells.start + index >= cells.top) return nullptr;
  const Value cell = cells.start[index];
  return cell == Fixnum(0) ? &name->value : &cell.as<Cell>().fields().car;
}

HANDLER(Move, Value& to, Value from) { return set(to, from); }

HANDLER(Load, Value& to, Value constant) { return set(to, constant); }

HANDLER(LoadFree, Value& to, Symbol name) {
  const Value* const from = location(m, name);
  REQUIRE(from != nullptr, slow);
  const Value value = load_shared(*from);
  REQUIRE(value != marker::unbound, slow);
  return set(to, value);
}

HANDLER(StoreFree, Value from, Symbol name) {
  Value* const to = location(m, name);
  REQUIRE(to != nullptr, slow);
  return store(*to, from, Flow::slow);
}

HANDLER(StoreGlobal, Value from, Symbol name) {
  REQUIRE(load_shared(name->procedure) == marker::unbound &&
              load_shared(name->value) != marker::unbound,
          slow);
  return store(name->value, from, Flow::slow);
}

HANDLER(Bind, Value& slot, Symbol name) {
  Stack<Symbol>& bindings = m.process->bindings;
  Value* const innermost = m.process->cells.start + name->binding;
  REQUIRE(innermost < m.process->cells.top && bindings.top != bindings.end, slow);
  void* const memory = gc::try_allocate(cons_bytes);
  REQUIRE(memory != nullptr, slow);
  *bindings.top++ = name;
  return set(slot, *innermost = Cell::place(memory, slot, *innermost));
}

HANDLER(Enclose, Value& slot) {
  void* const memory = gc::try_allocate(cons_bytes);
  REQUIRE(memory != nullptr, slow);
  return set(slot, Cell::place(memory, slot, Fixnum(0)));
}

HANDLER(Unbind, std::uint32_t count) {
  do {
    m.process->unbind();
  } while (--count > 0);
  return Flow::next;
}

HANDLER(LoadCell, Value& to, Value cell) {
  const Value value = cell.as<Cell>().car();
  REQUIRE(value != marker::unbound, slow);
  return set(to, value);
}

HANDLER(StoreCell, Value from, Value cell) {
  return store(cell.as<Cell>().fields().car, from, Flow::slow);
}

HANDLER(MakeClosure, Slot base, std::uint32_t count, Value function) {
  void* const memory = gc::try_allocate(Closure::bytes(count));
  REQUIRE(memory != nullptr, slow);
  return set(m.frame[base], Closure::place(memory, function, m.frame + base, count));
}

HANDLER(LoadCaptured, Value& to, std::uint32_t index) {
  return set(to, m.frame[0].as<Closure>().captured(index));
}

// No safepoint has passed since the closure was made, so it needs no write barrier.
HANDLER(Recapture, Value closure, Value from, std::uint32_t index) {
  return set(closure.as<Closure>().captured(index), from);
}

// Control ----------------------------------------------------------------------------------------

// The one test that a call makes. It fails on a full stack, on a callee that is not linked or has
// been retired, and whenever a safepoint is wanted.
template <bool IsTail = false>
[[gnu::always_inline]] inline Flow enter(Machine& m, Slot base, std::uint32_t count,
                                         const Instruction* entry) {
  Value* const frame = m.frame + (IsTail ? 0 : base);
  REQUIRE(may_reach(reinterpret_cast<Word>(frame) + entry->frame_bytes()), slow);
  if constexpr (IsTail) {
    // Word by word, or the compiler would make this a call of memmove.
    for (std::size_t i = 0; i <= count; ++i) store_shared(frame[i], frame[base + i]);
  } else {
    *m.returns++ = ReturnPoint(m.pc);
  }
  m.frame = frame;
  m.pc = entry->plus(poll_bytes);
  return Flow::jumped;
}

template <bool IsTail>
[[gnu::always_inline]] inline Flow enter(Machine& m, Slot base, std::uint32_t count,
                                         const ProcedureRecord* callee) {
  const auto& entries = static_cast<const Function*>(callee)->quick_entries;
  REQUIRE(count < entries.size(), slow);
  return enter<IsTail>(m, base, count, load_shared(entries[count]));
}

// A builtin may move the stacks, move its caller's frame to other code, or make the process wait.
[[gnu::always_inline]] inline Flow finish_builtin(Machine& m, Value result) {
  m.load();
  if (result == marker::transferred) [[unlikely]] {
    return m.process->is_stopping ? Flow::stop : Flow::jumped;
  }
  return set(m.frame[m.pc->base()], result);
}

template <bool IsTail>
[[gnu::always_inline]] inline Flow call_procedure(Machine& m, Slot base, std::uint32_t count,
                                                  Value callee) {
  REQUIRE(callee.is<Procedure>(), slow);
  if (callee.is<Closure>()) {
    return enter<IsTail>(m, base, count, callee.as<Closure>().function().as<Procedure>().record());
  }
  const ProcedureRecord* const record = callee.as<Procedure>().record();
  REQUIRE(record->kind() == Kind::function, builtin);
  return enter<IsTail>(m, base, count, record);
}

HANDLER(Poll, Word /*gate*/, Word /*frame_bytes*/) {
  REQUIRE(may_reach(reinterpret_cast<Word>(m.frame)), slow);
  return Flow::next;
}

HANDLER(Jump, Target target) { return jump_if(m, true, target); }

HANDLER(Loop, Target poll) {
  m.pc = poll;
  REQUIRE(may_reach(reinterpret_cast<Word>(m.frame)), slow);
  return jump_if(m, true, poll->plus(poll_bytes));
}

HANDLER(Call, Slot base, std::uint32_t count, const Instruction* entry) {
  return enter(m, base, count, entry);
}

HANDLER(CallBuiltin, Slot base, std::uint32_t count, Value procedure) {
  m.save();
  const auto* const builtin = static_cast<Builtin*>(procedure.as<Procedure>().record());
  return finish_builtin(m, builtin->call(m.frame + base + 1, count));
}

HANDLER(CallValue, Slot base, std::uint32_t count, Word /*padding*/) {
  Value& callee = m.frame[base];
  if (callee.is<Cons>()) {
    const CachedFunction* const cached = lambda_cache.find(callee);
    REQUIRE(cached != nullptr && cached->is_known_fresh(), slow);
    return enter<false>(m, base, count, cached);
  }
  if (callee.is<Symbol>()) {
    const Value procedure = load_shared(callee.as<Symbol>()->procedure);
    REQUIRE(procedure != marker::unbound, slow);
    callee = procedure;
  }
  return call_procedure<false>(m, base, count, callee);
}

HANDLER(Apply, Slot /*base*/, std::uint32_t /*count*/, Word /*padding*/) { return Flow::slow; }

HANDLER(CallProcedure, Slot base, std::uint32_t count, Word /*padding*/) {
  return call_procedure<false>(m, base, count, m.frame[base]);
}

HANDLER(TailCall, Slot base, std::uint32_t count, const Instruction* entry) {
  return enter<true>(m, base, count, entry);
}

HANDLER(TailCallProcedure, Slot base, std::uint32_t count, Word /*padding*/) {
  return call_procedure<true>(m, base, count, m.frame[base]);
}

HANDLER(TailApply, Slot /*base*/, std::uint32_t /*count*/, Word /*padding*/) { return Flow::slow; }

HANDLER(Fetch, Value& to, Symbol name, Target otherwise) {
  to = load_shared(name->procedure);
  return jump_if(m, to == marker::unbound, otherwise);
}

HANDLER(Return, Value result) {
  m.frame[0] = result;
  const Instruction* const call = (--m.returns)->at();
  m.frame -= call->base();
  return jump_if(m, true, call->plus(call_bytes));
}

HANDLER(Halt) {
  m.process->is_stopping = true;
  return Flow::stop;
}

HANDLER(PushCatch, Slot tag) {
  Process& process = *m.process;
  REQUIRE(process.environment.top != process.environment.end, slow);
  *process.environment.top++ = {static_cast<std::size_t>(m.returns - process.functions.start),
                                static_cast<std::size_t>(m.frame + tag - process.arguments.start)};
  return Flow::next;
}

HANDLER(PopCatch) {
  --m.process->environment.top;
  return Flow::next;
}

HANDLER(Fork, Value& mark) { return set(mark, m.process->dynamic_state); }

// Tests ------------------------------------------------------------------------------------------

// Defines JumpIfName and JumpUnlessName, for operands `a` and perhaps `b`.
#define TEST(name, common_case, condition, ...)           \
  HANDLER(JumpIf##name, __VA_ARGS__, Target target) {     \
    REQUIRE(common_case, builtin);                        \
    return jump_if(m, condition, target);                 \
  }                                                       \
  HANDLER(JumpUnless##name, __VA_ARGS__, Target target) { \
    REQUIRE(common_case, builtin);                        \
    return jump_if(m, !(condition), target);              \
  }

inline std::int64_t scaled(Value fixnum) { return fixnum.as<Fixnum>().scaled(); }
inline double real(Value flonum) { return flonum.as<SmallFlonum>().get(); }
inline bool are_flonums(Value a, Value b) { return a.is<SmallFlonum>() && b.is<SmallFlonum>(); }
// Whether `equal` means `eq` for the value.
inline bool is_unique(Value value) {
  return value.is<Fixnum>() || value.is<Symbol>() || value.has_tag(Tag::immediate);
}

TEST(Nil, true, a == nil(), Value a)
TEST(False, true, a == constants::false_value, Value a)
TEST(Cons, true, a.is<Cons>(), Value a)
TEST(Symbol, true, a.is<Symbol>(), Value a)
TEST(Fixnum, true, a.is<Fixnum>(), Value a)
TEST(Number, true, a.is<Fixnum>() || a.is<Flonum>() || a.is<Bignum>(), Value a)
TEST(Vector, true, a.is<Vector>(), Value a)
TEST(SchemeSymbol, true, is_scheme_symbol(a), Value a)
TEST(Character, true, a.is<Character>(), Value a)
TEST(Procedure, true, a.is<Procedure>(), Value a)
TEST(Even, a.is<Fixnum>(), a.as<Fixnum>().get() % 2 == 0, Value a)
TEST(Kind, true, a.is<Object>() && a.as<Object>().kind() == Kind(b.get()), Value a, Fixnum b)
TEST(RecordOf, true, a.is<Record>() && a.as<Record>().type() == b, Value a, Value b)
TEST(SameCharacter, a.is<Character>() && b.is<Character>(), a == b, Value a, Value b)
// NaNs lie in the word, and are alike whatever their bits.
TEST(Eqv, a == b || !(a.is<Object>() ? b.is<Object>() : a.is<SmallFlonum>()), a == b, Value a,
     Value b)
TEST(Eq, true, a == b, Value a, Value b)
TEST(EqConstant, true, a == b, Value a, Value b)
TEST(Equal, a == b || is_unique(a) || is_unique(b), a == b, Value a, Value b)
TEST(Same, Fixnum::both(a, b), a == b, Value a, Value b)
TEST(Less, Fixnum::both(a, b), scaled(a) < scaled(b), Value a, Value b)
TEST(Greater, Fixnum::both(a, b), scaled(a) > scaled(b), Value a, Value b)
TEST(SameImmediate, a.is<Fixnum>(), a == b, Value a, Fixnum b)
TEST(LessImmediate, a.is<Fixnum>(), scaled(a) < scaled(b), Value a, Fixnum b)
TEST(GreaterImmediate, a.is<Fixnum>(), scaled(a) > scaled(b), Value a, Fixnum b)
TEST(FlonumLess, are_flonums(a, b), real(a) < real(b), Value a, Value b)
TEST(FlonumGreater, are_flonums(a, b), real(a) > real(b), Value a, Value b)

// Arithmetic -------------------------------------------------------------------------------------

template <Checks Mode>
[[gnu::always_inline]] inline Flow add(Value& to, Value a, Value b) {
  std::int64_t sum = 0;
  REQUIRE(Mode == Checks::trap
              ? arch::add_tagged(scaled(a), scaled(b), sum)
              : Fixnum::both(a, b) && !__builtin_add_overflow(scaled(a), scaled(b), &sum),
          builtin);
  return set(to, Fixnum::from_scaled(sum));
}

template <Checks Mode>
[[gnu::always_inline]] inline Flow subtract(Value& to, Value a, Value b) {
  std::int64_t difference = 0;
  REQUIRE(Mode == Checks::trap
              ? arch::subtract_tagged(scaled(a), scaled(b), difference)
              : Fixnum::both(a, b) && !__builtin_sub_overflow(scaled(a), scaled(b), &difference),
          builtin);
  return set(to, Fixnum::from_scaled(difference));
}

// An Immediate is known to be a fixnum, so only the other operand's tag is tested.
[[gnu::always_inline]] inline Value known(Fixnum immediate) {
  if (!immediate.is<Fixnum>()) __builtin_unreachable();
  return immediate;
}

template <class Operator>
[[gnu::always_inline]] inline Flow divide(Value& to, Value a, Value b) {
  REQUIRE(Fixnum::both(a, b) && scaled(b) > 0, builtin);
  // Dividing two scaled numbers loses the scale, and taking the remainder keeps it.
  const std::int64_t result = Operator()(scaled(a), scaled(b));
  return set(to,
             std::same_as<Operator, std::divides<>> ? Fixnum(result) : Fixnum::from_scaled(result));
}

template <class Operator>
[[gnu::always_inline]] inline Flow bitwise(Value& to, Value a, Value b) {
  REQUIRE(Fixnum::both(a, b), builtin);
  return set(to, Fixnum::from_scaled(Operator()(scaled(a), scaled(b))));
}

template <class Operator>
[[gnu::always_inline]] inline Flow floating(Value& to, Value a, Value b) {
  REQUIRE(are_flonums(a, b), builtin);
  const double result = Operator()(real(a), real(b));
  const Value small = SmallFlonum::encode(result);
  REQUIRE(small.is<SmallFlonum>() && std::isfinite(result), builtin);
  return set(to, small);
}

HANDLER(Add, Value& to, Value a, Value b) { return add<Mode>(to, a, b); }
HANDLER(AddImmediate, Value& to, Value a, Fixnum b) { return add<Mode>(to, a, known(b)); }
HANDLER(Subtract, Value& to, Value a, Value b) { return subtract<Mode>(to, a, b); }
HANDLER(SubtractImmediate, Value& to, Value a, Fixnum b) { return subtract<Mode>(to, a, known(b)); }

HANDLER(Multiply, Value& to, Value a, Value b) {
  std::int64_t product = 0;
  REQUIRE(Fixnum::both(a, b) && !__builtin_mul_overflow(scaled(a), b.as<Fixnum>().get(), &product),
          builtin);
  return set(to, Fixnum::from_scaled(product));
}

HANDLER(Quotient, Value& to, Value a, Value b) { return divide<std::divides<>>(to, a, b); }
HANDLER(Remainder, Value& to, Value a, Value b) { return divide<std::modulus<>>(to, a, b); }
HANDLER(Modulo, Value& to, Value a, Value b) {
  REQUIRE(scaled(a) >= 0, builtin);
  return divide<std::modulus<>>(to, a, b);
}
HANDLER(BitAnd, Value& to, Value a, Value b) { return bitwise<std::bit_and<>>(to, a, b); }
HANDLER(BitOr, Value& to, Value a, Value b) { return bitwise<std::bit_or<>>(to, a, b); }
HANDLER(BitXor, Value& to, Value a, Value b) { return bitwise<std::bit_xor<>>(to, a, b); }
HANDLER(FlonumAdd, Value& to, Value a, Value b) { return floating<std::plus<>>(to, a, b); }
HANDLER(FlonumSubtract, Value& to, Value a, Value b) { return floating<std::minus<>>(to, a, b); }
HANDLER(FlonumMultiply, Value& to, Value a, Value b) {
  return floating<std::multiplies<>>(to, a, b);
}
HANDLER(FlonumDivide, Value& to, Value a, Value b) { return floating<std::divides<>>(to, a, b); }

// Generic arithmetic on two doubles. A test gives whether it jumps. This and the next give
// marker::unbound for what they leave to the builtin, since a std::optional would go through
// memory.
template <Op Code>
[[gnu::always_inline]] inline Value real_arithmetic(double x, double y) {
  constexpr Op op = is_negated_test(Code) ? opposite(Code) : Code;
  if constexpr (is_test(Code)) {
    const bool truth = op == Op::JumpIfSame || op == Op::JumpIfSameImmediate   ? x == y
                       : op == Op::JumpIfLess || op == Op::JumpIfLessImmediate ? x < y
                                                                               : x > y;
    if (std::isunordered(x, y)) return marker::unbound;
    return constants::truth(truth != is_negated_test(Code));
  } else {
    const double result = op == Op::Multiply                        ? x * y
                          : op == Op::Add || op == Op::AddImmediate ? x + y
                                                                    : x - y;
    const Value small = SmallFlonum::encode(result);
    if (!small.is<SmallFlonum>() || !std::isfinite(result)) [[unlikely]] {
      return marker::unbound;
    }
    return small;
  }
}

// The second most common case of generic arithmetic: a flonum, and a flonum or a small fixnum. An
// exact zero is left to the builtin, since the dialects have rules of their own for it.
template <Op Code>
[[gnu::always_inline]] inline Value mixed_arithmetic(Value a, Value b) {
  if (are_flonums(a, b)) [[likely]] {
    return real_arithmetic<Code>(real(a), real(b));
  }
  const Value exact = a.is<SmallFlonum>() ? b : a;
  const bool is_small = exact.is<Fixnum>() && (scaled(exact) != 0 || is_test(Code)) &&
                        scaled(exact) == static_cast<std::int32_t>(scaled(exact));
  if (!is_small) return marker::unbound;
  const auto number = static_cast<double>(exact.as<Fixnum>().get());
  if (a.is<SmallFlonum>()) return real_arithmetic<Code>(real(a), number);
  return b.is<SmallFlonum>() ? real_arithmetic<Code>(number, real(b)) : marker::unbound;
}

// Data -------------------------------------------------------------------------------------------

HANDLER(Car, Value& to, Value pair) {
  REQUIRE_TYPE(Cons, pair);
  return set(to, pair.as<Cons>().car());
}

HANDLER(Cdr, Value& to, Value pair) {
  REQUIRE_TYPE(Cons, pair);
  return set(to, pair.as<Cons>().cdr());
}

HANDLER(Cons, Value& to, Value car, Value cdr) {
  void* const memory = gc::try_allocate(cons_bytes);
  REQUIRE(memory != nullptr, builtin);
  return set(to, Cons::place(memory, car, cdr));
}

HANDLER(Singleton, Value& to, Value item) {
  return run<Mode>(Opcode<Op::Cons>(), m, to, item, nil());
}

HANDLER(Collect, Value& to, Value item, Value last) {
  REQUIRE(gc::nursery.contains(last.bits()), slow);
  void* const memory = gc::try_allocate(cons_bytes);
  REQUIRE(memory != nullptr, slow);
  return set(to, last.as<Cons>().fields().cdr = Cons::place(memory, item, nil()));
}

HANDLER(SetCar, Value pair, Value item) {
  REQUIRE_TYPE(Cons, pair);
  Cons::note_alteration();
  return store(pair.as<Cons>().fields().car, item, Flow::builtin);
}

HANDLER(SetCdr, Value pair, Value item) {
  REQUIRE_TYPE(Cons, pair);
  Cons::note_alteration();
  return store(pair.as<Cons>().fields().cdr, item, Flow::builtin);
}

// A negative index becomes too large for any vector.
inline std::size_t index_of(Value fixnum) {
  return static_cast<std::size_t>(fixnum.as<Fixnum>().get());
}

HANDLER(VectorLength, Value& to, Value vector) {
  REQUIRE_TYPE(Vector, vector);
  return set(to, Fixnum(vector.as<Vector>().size()));
}

HANDLER(VectorRef, Value& to, Value vector, Value index) {
  REQUIRE_TYPE(Vector, vector);
  REQUIRE(index.is<Fixnum>() && index_of(index) < vector.as<Vector>().size(), builtin);
  return set(to, vector.as<Vector>().at(index_of(index)));
}

HANDLER(VectorSet, Value vector, Value index, Value item) {
  REQUIRE_TYPE(Vector, vector);
  REQUIRE(index.is<Fixnum>() && index_of(index) < vector.as<Vector>().size(), builtin);
  return store(vector.as<Vector>().field(index_of(index)), item, Flow::builtin);
}

template <class Sequence>
[[gnu::always_inline]] inline bool has_element(Value sequence, Value index) {
  return sequence.is<Sequence>() && index.is<Fixnum>() &&
         index_of(index) < sequence.as<Sequence>().size();
}

// A symbol is allowed too, so this check is not one for a trap.
HANDLER(StringRef, Value& to, Value string, Value index) {
  REQUIRE(has_element<String>(string, index), builtin);
  return set(to, Fixnum(string.as<String>().at(index_of(index))));
}

HANDLER(TextLength, Value& to, Value text) {
  REQUIRE(text.is<Text>(), builtin);
  return set(to, Fixnum(text.as<Text>().size()));
}

HANDLER(TextRef, Value& to, Value text, Value index) {
  REQUIRE(has_element<Text>(text, index), builtin);
  return set(to, Character(text.as<Text>().data()[index_of(index)]));
}

HANDLER(CharacterCode, Value& to, Value character) {
  REQUIRE(character.is<Character>(), builtin);
  return set(to, Fixnum(character.as<Character>().get()));
}

HANDLER(ByteRef, Value& to, Value bytes, Value index) {
  REQUIRE(has_element<Bytevector>(bytes, index), builtin);
  return set(to, Fixnum(bytes.as<Bytevector>().data()[index_of(index)]));
}

HANDLER(ByteSet, Value bytes, Value index, Value byte) {
  REQUIRE(has_element<Bytevector>(bytes, index) && byte.is<Fixnum>() && index_of(byte) <= UINT8_MAX,
          builtin);
  bytes.as<Bytevector>().data()[index_of(index)] = static_cast<std::uint8_t>(index_of(byte));
  return Flow::next;
}

HANDLER(FieldRef, Value& to, Value tuple, Fixnum index) {
  return set(to, tuple.as<Record>().at(index_of(index)));
}

HANDLER(FieldSet, Value tuple, Value item, Fixnum index) {
  return store(tuple.as<Record>().field(index_of(index)), item, Flow::slow);
}

#undef TEST
#undef REQUIRE_TYPE
#undef REQUIRE
#undef HANDLER

}  // namespace fuda::handlers
