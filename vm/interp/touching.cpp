#include "vm/interp/touching.h"

#include "vm/interp/calls.h"
#include "vm/names.h"

namespace fuda {

bool must_touch(const Instruction& instruction) {
  // PaiLisp asks in this way whether an argument was given, which says nothing of its value.
  const bool asks_if_given =
      (instruction.op == Op::JumpIfEqConstant || instruction.op == Op::JumpUnlessEqConstant) &&
      instruction.operand<Op::JumpIfEqConstant, 1>() == marker::unbound;
  return looks_at_any_value(instruction.op) && !asks_if_given;
}

bool touch_operands(Process& process) {
  const Instruction& at = *process.pc;
  bool has_met_future = false;
  for (std::size_t i = 0; i < info(at.op).count; ++i) {
    if (!needs_operand(at.op, i)) continue;
    Value& slot = process.frame()[at.field<Slot>(info(at.op).offsets[i])];
    if (!slot.is<Future>()) continue;
    has_met_future = true;
    if (const Value value = followed(slot); !value.is<Future>()) {
      slot = value;
      continue;
    }
    await_needs(process, slot);
    break;
  }
  return has_met_future;
}

void await_needs(Process& process, Value needs) {
  const bool is_list = needs.is<Cons>();
  call_above(process, symbols::touch_and_resume,
             {save_operands(process), is_list ? needs.as<Cons>().car() : needs,
              is_list ? needs.as<Cons>().cdr() : nil()});
}

}  // namespace fuda
