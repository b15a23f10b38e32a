#include "vm/interp/slow_paths.h"

#include "vm/compile/ir.h"
#include "vm/error.h"
#include "vm/interp/calls.h"
#include "vm/interp/dispatch.h"
#include "vm/interp/safepoint.h"
#include "vm/interp/touching.h"
#include "vm/native/feedback.h"
#include "vm/process/bindings.h"
#include "vm/variables.h"

namespace fuda {
namespace {

constinit thread_local std::uint64_t traps_noted = 0;

void load_free(Process& process) {
  const Symbol name = process.pc->operand<Op::LoadFree, 1>().as<Symbol>();
  process.frame()[process.pc->operand<Op::LoadFree, 0>()] = bound_value(name);
}

void store_free(Process& process) {
  set_symbol_value(process.pc->operand<Op::StoreFree, 1>().as<Symbol>(),
                   process.frame()[process.pc->operand<Op::StoreFree, 0>()]);
}

void store_global(Process& process) {
  assign_global(process.pc->operand<Op::StoreGlobal, 1>().as<Symbol>(),
                process.frame()[process.pc->operand<Op::StoreGlobal, 0>()]);
}

void make_closure(Process& process) {
  Value* const slots = process.frame() + process.pc->base();
  const std::uint32_t count = process.pc->argument_count();
  *slots = Closure::place(gc::allocate(Closure::bytes(count)),
                          process.pc->operand<Op::MakeClosure, 2>(), slots, count);
}

// A cell of PaiLisp is read by a primitive, whose value is the variable's name.
[[noreturn]] void signal_empty_cell(const Node& reader) {
  if (reader.kind != NodeKind::primitive) signal_unbound(reader.target->name());
  fail(Fault::variable, reader.value, "a variable is used before it has its value: {}");
}

void store_cell(Process& process) {
  const Value cell = process.frame()[process.pc->operand<Op::StoreCell, 1>()];
  gc::store(cell.as<Cell>().fields().car, process.frame()[process.pc->operand<Op::StoreCell, 0>()]);
}

void set_field(Process& process) {
  const Instruction& at = *process.pc;
  const auto tuple = process.frame()[at.operand<Op::FieldSet, 0>()].as<Vector>();
  const Fixnum index = Fixnum::from_scaled(at.operand<Op::FieldSet, 2>());
  tuple.set(static_cast<std::size_t>(index.get()), process.frame()[at.operand<Op::FieldSet, 1>()]);
}

void bind(Process& process) {
  const Symbol name = process.pc->operand<Op::Bind, 1>().as<Symbol>();
  Value& slot = process.frame()[process.pc->operand<Op::Bind, 0>()];
  Value& innermost = innermost_cell(process, name);
  const Cell cell = cons(slot, innermost);
  process.bindings.push(name);
  slot = innermost = cell;
}

void enclose(Process& process) {
  Value& slot = process.frame()[process.pc->operand<Op::Enclose, 0>()];
  slot = cons(slot, Fixnum(0));
}

void push_catch(Process& process) {
  process.environment.push(
      {process.depth(), process.arguments.size() + process.pc->operand<Op::PushCatch, 0>()});
}

void collect(Process& process) {
  Value* const frame = process.frame();
  const Cons added = cons(frame[process.pc->operand<Op::Collect, 1>()], nil());
  gc::store(frame[process.pc->operand<Op::Collect, 2>()].as<Cons>().fields().cdr, added);
  frame[process.pc->operand<Op::Collect, 0>()] = added;
}

}  // namespace

void run_slow_path(Process& process) {
  switch (process.pc->op) {
    case Op::Poll: return safepoint(process);
    case Op::Call:
    case Op::TailCall: return link_and_call(process);
    case Op::CallValue:
    case Op::CallProcedure:
    case Op::TailCallProcedure: return call_value(process);
    case Op::Apply:
    case Op::TailApply: return apply(process);
    case Op::StoreGlobal: store_global(process); break;
    case Op::MakeClosure: make_closure(process); break;
    case Op::LoadFree: load_free(process); break;
    case Op::StoreFree: store_free(process); break;
    case Op::LoadCell: signal_empty_cell(*process.pc->site().node);
    case Op::StoreCell: store_cell(process); break;
    case Op::FieldSet: set_field(process); break;
    case Op::Bind: bind(process); break;
    case Op::Enclose: enclose(process); break;
    case Op::PushCatch: push_catch(process); break;
    case Op::Collect: collect(process); break;
    default: __builtin_trap();
  }
  process.pc = process.pc->next();
}

void signal_wrong_type(Process& process) {
  note_any_trap(*process.pc);
  if (futures_exist && touch_operands(process)) return;
  const bool wants_vector = process.pc->op >= Op::VectorLength;
  wrong_type(process.culprit, wants_vector ? Vector::description : Cons::description);
}

void note_any_trap(const Instruction& instruction) {
  if (std::exchange(traps_noted, arch::thread_trap_count()) != arch::thread_trap_count()) {
    make_explicit(instruction);
    if (!native::has_feedback(instruction.op)) native::note(instruction.site(), native::met::other);
  }
}

}  // namespace fuda
