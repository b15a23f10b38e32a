#include "vm/interp/signal.h"

#include <cstdio>

#include "vm/compile/pailisp/call.h"
#include "vm/interp/calls.h"
#include "vm/interp/inspect.h"
#include "vm/names.h"

namespace fuda {
namespace {

// One reserve is for the program's handler, and one for reporting that it has failed too.
constexpr unsigned most_reserves = 2;

// A code piece stands for itself, and any other operator is known by what the form says.
Value place_for_operator(Value head) {
  const bool is_code = head.is<Symbol>() && head.as<Symbol>()->definition.is<Procedure>();
  return is_code ? head.as<Symbol>()->definition : head;
}

// The builtin that was running when the process failed, or null.
const Builtin* failing_builtin(const Process& process) {
  const Instruction& at = *process.pc;
  if (process.indirect_builtin != nullptr) return process.indirect_builtin;
  if (at.op == Op::CallBuiltin) return as_builtin(at.operand<Op::CallBuiltin, 2>());
  const Node* const node = at.site().node;
  return node != nullptr && node->kind == NodeKind::primitive ? as_builtin(node->value) : nullptr;
}

// The innermost active call that the program knows of, counting one whose arguments are still being
// evaluated. What a library function does inside is its own affair.
Value place_of_failure(Process& process) {
  const Builtin* const builtin = failing_builtin(process);
  bool is_direct = true;
  for (Frame frame(process); frame; frame = frame.caller(), is_direct = false) {
    const Function& function = *frame.code().unit->function;
    const bool is_programs_call = !function.is_library() || process.indirect_builtin != nullptr;
    if (is_direct && is_programs_call && builtin != nullptr && is_public(*builtin)) {
      return Procedure::of(*builtin);
    }
    if (function.is_library()) {
      if (is_public(function)) return Procedure::of(function);
    } else if (function.dialect() == Dialect::pailisp) {
      break;
    } else if (const Origin* const origin = frame.site().node->origin;
               origin != nullptr && frame.at()->op != Op::Poll) {
      return place_for_operator(origin->form.as<Cons>().car());
    } else if (function.source_kind() == Function::Source::lambda) {
      return function.name();
    }
  }
  return builtin != nullptr && is_public(*builtin) ? Value(Procedure::of(*builtin)) : nil();
}

}  // namespace

const SignalledError& last_error() {
  static const SignalledError none;
  return current_process->last_error != nullptr ? *current_process->last_error : none;
}

void signal_error(Process& process, const LispError& error) {
  const Value place = error.place ? *error.place : place_of_failure(process);
  process.indirect_builtin = nullptr;
  process.last_error = std::make_unique<SignalledError>(
      SignalledError{error.fault, error.culprit, place, error.cause, error.position});
  const FaultInfo& fault = fault_table[static_cast<std::size_t>(error.fault)];
  if (error.fault == Fault::stack_overflow || error.fault == Fault::heap_exhausted) {
    if (process.reserves == 0) process.exhaustion_depth = process.depth();
    if (++process.reserves > most_reserves) {
      std::fprintf(stderr, "fuda: %s, with no room left to handle it\n", fault.message);
      throw ExitRequest{1};
    }
    if (process.reserves == most_reserves) {
      call_above(process, symbols::fatal, {intern(fault.handler)});
      return;
    }
  }
  if (process.pc->site().code->unit->function->dialect() == Dialect::pailisp) {
    pailisp::call_standard("%raise-fault", {intern(fault.handler), error.culprit, place});
    return;
  }
  const bool can_return = error.fault == Fault::undefined_function && is_call(process.pc->op);
  call_above(process, can_return ? symbols::signal : symbols::signal_and_stop,
             {intern(fault.handler), error.culprit, place});
}

}  // namespace fuda
