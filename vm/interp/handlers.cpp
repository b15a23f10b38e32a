// Turns the handlers into threaded code: functions that end by jumping to the next instruction's.
//
// A superinstruction is a function that runs two or three handlers in a row. The instructions stay
// as they are, each still a target for jumps, and only the first one's address changes.

#include "vm/interp/handlers.h"

#include <algorithm>
#include <utility>

#include "vm/interp/calls.h"
#include "vm/interp/dispatch.h"
#include "vm/interp/slow_paths.h"
#include "vm/interp/touching.h"
#include "vm/native/feedback.h"
#include "vm/native/native.h"
#include "vm/vm.h"

#ifndef FUDA_TAIL_CALLS
#define FUDA_TAIL_CALLS 1
#endif

#if FUDA_TAIL_CALLS && defined(__clang__)
#define TAIL_CALL [[clang::musttail]] return
#else
#define TAIL_CALL return
#endif

#define REGISTERS const Instruction *pc, Value *frame, ReturnPoint *returns, Process *process

// Without tail calls, each function returns to the loop in interpreter.cpp.
#if FUDA_TAIL_CALLS
#define DISPATCH(m) \
  TAIL_CALL load_shared((m).pc->handler)((m).pc, (m).frame, (m).returns, (m).process)
#else
#define DISPATCH(m) return (m).save()
#endif

namespace fuda::handlers {
namespace {

void gated(REGISTERS);

// Where the handler is that does the instruction's work.
[[gnu::always_inline]] inline Handler& own_handler(const Instruction& instruction) {
  Handler& first = const_cast<Instruction&>(instruction).handler;
  return load_shared(first) == gated ? instruction.plus(-poll_bytes)->gate().handler : first;
}

[[gnu::noinline]] void through_gate(REGISTERS) {
  Machine m{pc, frame, returns, process, Value()};
  m.save();
  native::pass_gate(*process);
  m.load();
  TAIL_CALL load_shared(own_handler(*m.pc))(m.pc, m.frame, m.returns, process);
}

// Threads may lose each other's counts.
void gated(REGISTERS) {
  Gate& gate = pc->plus(-poll_bytes)->gate();
  const std::int32_t countdown = load_shared(gate.countdown);
  if (countdown == 0) TAIL_CALL through_gate(pc, frame, returns, process);
  store_shared(gate.countdown, countdown - 1);
  TAIL_CALL load_shared(gate.handler)(pc, frame, returns, process);
}

template <Op Opcode, std::size_t Index>
[[gnu::always_inline]] inline decltype(auto) decode(const Machine& m) {
  constexpr Operand kind = info(Opcode).kinds[Index];
  const auto& field = m.pc->operand<Opcode, Index>();
  // An entry is the one operand that changes while other threads run the code.
  const auto stored = kind == Operand::Entry ? load_shared(field) : field;
  if constexpr (kind == Operand::In) {
    return Value(m.frame[stored]);
  } else if constexpr (kind == Operand::Out) {
    return (m.frame[stored]);
  } else if constexpr (kind == Operand::Immediate) {
    return Fixnum::from_scaled(stored);
  } else if constexpr (kind == Operand::Target) {
    return m.pc->plus(stored);
  } else if constexpr (kind == Operand::Name) {
    return stored.template as<Symbol>();
  } else {
    return Stored<kind>(stored);
  }
}

template <Checks Mode, Op Code, std::size_t... Index>
[[gnu::always_inline]] inline Flow step(Machine& m, std::index_sequence<Index...> /*indices*/) {
  return run<Mode>(Opcode<Code>(), m, decode<Code, Index>(m)...);
}

template <Op Code>
using Indices = std::make_index_sequence<info(Code).count>;

// Does what the instruction stands for by calling its builtin.
template <Op Code, std::size_t... Index>
[[gnu::always_inline]] inline void apply_builtin(Machine& m, std::index_sequence<Index...> /*i*/) {
  constexpr std::size_t first = info(Code).has(Operand::Out) ? 1 : 0;
  const auto input = []<class T>(T operand) {
    if constexpr (std::derived_from<T, Value>) return Value(operand);
    return Value();
  };
  const Value inputs[] = {input(decode<Code, Index>(m))...};
  const Site& site = m.pc->site();
  if constexpr (arch::has_tagged_arithmetic) note_any_trap(*m.pc);
  if constexpr (native::has_feedback(Code)) {
    native::note(site, native::classify(Code, inputs[first], inputs[first + 1]));
  }
  const Value result = static_cast<Builtin*>(site.node->value.as<Procedure>().record())
                           ->call(inputs + first, site.node->number);
  if constexpr (is_test(Code)) {
    if ((result != nil() && result != constants::false_value) != site.inverted) {
      m.pc = decode<Code, sizeof...(Index) - 1>(m);
      return;
    }
  } else if constexpr (first == 1) {
    decode<Code, 0>(m) = result;
  }
  m.pc = m.pc->plus(info(Code).size);
}

// It is a function of its own because the array's address would keep its caller from jumping.
template <Op Code>
[[gnu::noinline]] void apply_builtin(Process& process) {
  if (futures_exist && touch_operands(process)) return;
  Machine m{process.pc, process.frame(), nullptr, &process, Value()};
  apply_builtin<Code>(m, Indices<Code>());
  process.pc = m.pc;
}

// The rare cases are out of line, so that the common ones need no stack frame.
template <void (&Action)(Process&)>
[[gnu::noinline]] void aside(REGISTERS) {
  Machine m{pc, frame, returns, process, Value()};
  m.save();
  Action(*process);
  if (process->is_stopping) return;
  m.load();
  DISPATCH(m);
}

template <Checks Mode, Op... Codes>
void handler(REGISTERS);

// Does a generic instruction on flonums and moves the pc, or else changes nothing.
template <Op Code>
[[gnu::always_inline]] inline bool try_flonums(Machine& m) {
  constexpr std::size_t first = is_test(Code) ? 0 : 1;
  const Value result = mixed_arithmetic<Code>(decode<Code, first>(m), decode<Code, first + 1>(m));
  if (result == marker::unbound) [[unlikely]] {
    return false;
  }
  if constexpr (!is_test(Code)) {
    decode<Code, 0>(m) = result;
  } else if (result == constants::true_value) {
    m.pc = decode<Code, 2>(m);
    return true;
  }
  m.pc = m.pc->plus(info(Code).size);
  return true;
}

template <Op Code>
[[gnu::always_inline]] inline bool can_try_flonums(const Machine& m) {
  constexpr std::size_t first = is_test(Code) ? 0 : 1;
  return mixed_arithmetic<Code>(decode<Code, first>(m), decode<Code, first + 1>(m)) !=
         marker::unbound;
}

// Which operands of a generic instruction are fixnums, unless both are flonums.
template <Op Code>
[[gnu::always_inline]] inline native::Met fixnums_among(const Machine& m) {
  constexpr std::size_t first = is_test(Code) ? 0 : 1;
  const Value a = decode<Code, first>(m);
  const Value b = decode<Code, first + 1>(m);
  if (are_flonums(a, b)) [[likely]] {
    return 0;
  }
  return native::fixnums_among(a, b);
}

// The instruction then runs again.
template <Op Code>
[[gnu::noinline]] void note_fixnums(Process& process) {
  const Machine m{process.pc, process.frame(), nullptr, &process, Value()};
  native::note(process.pc->site(), fixnums_among<Code>(m) | native::met::flonums);
}

// The handler of a generic instruction once it has met a flonum.
template <Op Code>
void flonums_first(REGISTERS) {
  Machine m{pc, frame, returns, process, Value()};
  if (const native::Met met = fixnums_among<Code>(m);
      met != 0 && (load_shared(pc->site().met) & met) == 0) [[unlikely]] {
    TAIL_CALL aside<note_fixnums<Code>>(pc, frame, returns, process);
  }
  if (try_flonums<Code>(m)) DISPATCH(m);
  TAIL_CALL handler<Checks::explicit_test, Code>(pc, frame, returns, process);
}

// An instruction's second chance, before its builtin is called.
template <Op Code>
[[gnu::noinline]] void uncommon(REGISTERS) {
  if constexpr (is_generic_arithmetic(Code) && !arch::has_tagged_arithmetic) {
    Machine m{pc, frame, returns, process, Value()};
    // The instruction before may have this one fused in, and then keeps coming here.
    const bool is_known = load_shared(own_handler(*pc)) == flonums_first<Code>;
    if ((is_known || pc->site().node->takes_flonums) && can_try_flonums<Code>(m)) {
      if (is_known) TAIL_CALL flonums_first<Code>(pc, frame, returns, process);
      store_shared(own_handler(*pc), flonums_first<Code>);
      TAIL_CALL aside<note_fixnums<Code>>(pc, frame, returns, process);
    }
  }
  if constexpr (is_call(Code)) {
    TAIL_CALL aside<call_builtin_value>(pc, frame, returns, process);
  } else {
    TAIL_CALL aside<apply_builtin<Code>>(pc, frame, returns, process);
  }
}

template <Checks Mode, Op Code, Op... Following>
[[gnu::always_inline]] inline void run_all(REGISTERS) {
  Machine m{pc, frame, returns, process, Value()};
  const Flow flow = step<Mode, Code>(m, Indices<Code>());
  if (flow == Flow::next) {
    m.pc = m.pc->plus(info(Code).size);
    if constexpr (sizeof...(Following) > 0) {
      TAIL_CALL run_all<Mode, Following...>(m.pc, m.frame, m.returns, m.process);
    } else {
      DISPATCH(m);
    }
  }
  if (flow == Flow::jumped) DISPATCH(m);
  if constexpr (Code >= Op::JumpIfNil || is_call(Code)) {
    if (flow == Flow::builtin) TAIL_CALL uncommon<Code>(m.pc, m.frame, m.returns, m.process);
  }
  if (flow == Flow::slow) TAIL_CALL aside<run_slow_path>(m.pc, m.frame, m.returns, m.process);
  m.save();
  if (flow == Flow::wrong_type) {
    process->culprit = m.culprit;
    TAIL_CALL aside<signal_wrong_type>(m.pc, m.frame, m.returns, m.process);
  }
}

template <Checks Mode, Op... Codes>
void handler(REGISTERS) {
  TAIL_CALL run_all<Mode, Codes...>(pc, frame, returns, process);
}

void touch_and_retry(Process& process) { touch_operands(process); }

template <Op Code, std::size_t... Index>
[[gnu::always_inline]] inline bool needs_future(const Machine& m,
                                                std::index_sequence<Index...> /*indices*/) {
  const auto is_future = []<class T>(T operand) {
    if constexpr (std::same_as<T, Value>) return operand.template is<Future>();
    return false;
  };
  return ((needs_operand(Code, Index) && is_future(decode<Code, Index>(m))) || ...);
}

// The handler of an instruction that looks at any value, once there are futures.
template <Op Code>
void touching(REGISTERS) {
  const Machine m{pc, frame, returns, process, Value()};
  if (needs_future<Code>(m, Indices<Code>())) [[unlikely]] {
    TAIL_CALL aside<touch_and_retry>(pc, frame, returns, process);
  }
  TAIL_CALL run_all<Checks::explicit_test, Code>(pc, frame, returns, process);
}

constexpr bool can_trap(Op op) {
  const bool is_sum = op >= Op::Add && op <= Op::SubtractImmediate;
  const bool is_access =
      op == Op::Car || op == Op::Cdr || (op >= Op::SetCar && op <= Op::VectorSet);
  return is_access || (is_sum && arch::has_tagged_arithmetic);
}

// One function serves both modes unless an instruction can trap.
template <Checks Mode, Op... Codes>
constexpr Handler handler_for =
    handler<(can_trap(Codes) || ...) ? Mode : Checks::explicit_test, Codes...>;

template <Op... Codes>
struct Ops {};

// Any instruction of the first list is fused with any of the second that follows it.
using enum Op;
using Leaders = Ops<Move, Load, LoadFree, LoadCell, LoadCaptured, Car, Cdr, Cons, Add, AddImmediate,
                    Subtract, SubtractImmediate, VectorRef, JumpIfNil, JumpUnlessNil, JumpIfCons,
                    JumpUnlessCons, JumpIfEq, JumpUnlessEq, JumpIfSame, JumpIfSameImmediate,
                    JumpIfLessImmediate, JumpUnlessLess, JumpUnlessGreater>;
using Followers =
    Ops<Move, Load, Car, Cdr, Cons, Add, AddImmediate, SubtractImmediate, VectorRef, JumpIfNil,
        JumpUnlessNil, JumpIfCons, JumpUnlessCons, JumpIfEq, JumpUnlessEq, JumpUnlessEqConstant,
        JumpIfFalse, Call, CallBuiltin, CallProcedure, TailCall, Return, Loop>;
// Three in a row: the instructions that set up arguments, and then another or the call.
using Preparers = Ops<Move, Car, Cdr, SubtractImmediate>;
using Finishers = Ops<Move, Car, Cdr, Cons, Call, Loop>;

template <Op... Codes>
constexpr int position_in(Ops<Codes...> /*list*/, Op op) {
  int position = 0;
  return ((Codes == op || (++position, false)) || ...) ? position : -1;
}

// A table with one dimension for each list, of the handlers that run `Chosen` and then one from
// each.
template <Checks Mode, Op... Chosen>
constexpr Handler table(Ops<Chosen...> /*chosen*/) {
  return handler_for<Mode, Chosen...>;
}
template <Checks Mode, Op... Chosen, Op... Next, class... Lists>
constexpr auto table(Ops<Chosen...> /*chosen*/, Ops<Next...> /*next*/, Lists... lists) {
  return std::array{table<Mode>(Ops<Chosen..., Next>(), lists...)...};
}

#define FUDA_NAME(name, ...) , name
using Everything = decltype([]<int, Op... Codes>() {
  return Ops<Codes...>();
}.operator()<0 FUDA_OPCODES(FUDA_NAME)>());
#undef FUDA_NAME

template <Op... Codes>
constexpr auto touching_table(Ops<Codes...> /*codes*/) {
  const auto entry = []<Op Code>() -> Handler {
    if constexpr (looks_at_any_value(Code)) return touching<Code>;
    return nullptr;
  };
  return std::array{entry.template operator()<Codes>()...};
}

template <Checks Mode>
Handler choose(const Instruction& first, const Instruction* end) {
  static constexpr auto touchers = touching_table(Everything());
  if (futures_exist) {
    if (must_touch(first)) return touchers[static_cast<std::size_t>(first.op)];
    // No superinstruction may take in one of those.
    const Instruction* next = first.next();
    for (int i = 0; i < 2 && next != end && !must_touch(*next); ++i) next = next->next();
    end = next;
  }
  static constexpr auto singles = table<Mode>(Ops<>(), Everything());
#if FUDA_TAIL_CALLS && !defined(__clang_analyzer__)
  static constexpr auto pairs = table<Mode>(Ops<>(), Leaders(), Followers());
  static constexpr auto triples = table<Mode>(Ops<>(), Preparers(), Preparers(), Finishers());
  static constexpr auto forks = table<Mode>(Ops<Fork>(), Preparers(), Finishers());
  const Instruction* const second = first.next();
  if (second != end && second->next() != end) {
    const int i = position_in(Preparers(), first.op);
    const int j = position_in(Preparers(), second->op);
    const int k = position_in(Finishers(), second->next()->op);
    if (i >= 0 && j >= 0 && k >= 0) return triples[i][j][k];
    if (first.op == Fork && j >= 0 && k >= 0) return forks[j][k];
  }
  if (second != end) {
    const int i = position_in(Leaders(), first.op);
    const int j = position_in(Followers(), second->op);
    if (i >= 0 && j >= 0) return pairs[i][j];
  }
#else
  static_cast<void>(end);
#endif
  return singles[static_cast<std::size_t>(first.op)];
}

void set_handler(const Instruction& instruction, const Code& code, Checks checks) {
  store_shared(own_handler(instruction),
               checks == Checks::trap ? choose<Checks::trap>(instruction, code.end())
                                      : choose<Checks::explicit_test>(instruction, code.end()));
}

}  // namespace
}  // namespace fuda::handlers

namespace fuda {

void choose_handlers(const Code& code) {
  const Checks checks = vm_options().checks;
  for (const Instruction* at = code.begin(); at != code.end(); at = at->next()) {
    handlers::set_handler(*at, code, checks);
  }
}

void set_gated(const Instruction& poll, bool is_gated) {
  auto& next = *const_cast<Instruction*>(poll.next());
  const Handler own = load_shared(handlers::own_handler(next));
  store_shared(poll.gate().handler, own);
  store_shared(next.handler, is_gated ? handlers::gated : own);
}

void make_explicit(const Instruction& instruction) {
  const Code& code = *instruction.site().code;
  // The two instructions before it may have it fused in.
  std::array<const Instruction*, 3> window{};
  for (const Instruction* at = code.begin(); window.back() != &instruction; at = at->next()) {
    window = {window[1], window[2], at};
  }
  for (const Instruction* at : window) {
    if (at != nullptr) handlers::set_handler(*at, code, Checks::explicit_test);
  }
}

}  // namespace fuda
