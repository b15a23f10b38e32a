#include "vm/interp/calls.h"

#include <string>

#include "vm/compile/analyzer.h"
#include "vm/compile/function_cache.h"
#include "vm/lists.h"

namespace fuda {
namespace {

std::string count_of(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " argument" : " arguments");
}

[[noreturn]] void wrong_count(ProcedureRecord& procedure, std::size_t count) {
  const auto [min, max] = procedure.arity();
  const std::string expected = min == max ? count_of(min)
                               : max == Arity::unlimited
                                   ? "at least " + count_of(min)
                                   : std::to_string(min) + " to " + count_of(max);
  const bool is_code =
      procedure.kind() == Kind::builtin || static_cast<Function&>(procedure).is_library();
  throw LispError{Fault::number_of_arguments, nil(),
                  "expected " + expected + ", got " + std::to_string(count), std::nullopt,
                  is_code ? Procedure::of(procedure) : procedure.name()};
}

// The arguments are in the slots after the site's base. Returns the entry, if another call with so
// many arguments could jump straight to it.
const Instruction* enter(Process& process, Function& function, std::uint32_t count) {
  const Code& code = function.code();
  const Arity arity = code.unit->arity;
  if (!arity.accepts(count)) wrong_count(function, count);
  const Slot base = process.pc->site().base;
  process.ensure_slots(base + code.frame_slots);
  Value* const frame = process.frame() + base;
  const auto parameters = static_cast<std::uint32_t>(code.unit->parameters.size());
  const bool has_rest = arity.max == Arity::unlimited && count >= parameters;
  if (has_rest) frame[parameters] = list_of({frame + parameters, frame + count + 1});
  *process.functions.top++ = ReturnPoint(process.pc);
  process.arguments.top = frame;
  process.pc = code.at(code.entries[std::min(count, parameters) - arity.min]);
  return has_rest ? nullptr : process.pc;
}

const Instruction* call(Process& process, ProcedureRecord& procedure, std::uint32_t count) {
  if (procedure.kind() == Kind::function) {
    auto& function = static_cast<Function&>(procedure);
    const Instruction* const entry = enter(process, function, count);
    if (entry != nullptr && count < function.quick_entries.size()) {
      function.quick_entries[count] = entry;
    }
    return entry;
  }
  auto& builtin = static_cast<Builtin&>(procedure);
  if (!builtin.arity().accepts(count)) wrong_count(builtin, count);
  const Value result =
      process.call_indirectly(builtin, process.frame() + process.pc->base() + 1, count);
  if (result != marker::transferred) {
    process.frame()[process.pc->base()] = result;
    process.pc = process.pc->plus(call_bytes);
  }
  return nullptr;
}

}  // namespace

ProcedureRecord& resolve_function(Value designator) {
  if (designator.is<Symbol>()) {
    const Symbol name = designator.as<Symbol>();
    if (name->procedure != marker::unbound) return *name->procedure.as<Procedure>().get();
    if (special_form(name->definition) != nullptr) {
      fail(Fault::undefined_function, name, "{} is a special form, not a function");
    }
    if (name->definition == marker::unbound) fail(Fault::undefined_function, name);
    fail(Fault::function, name->definition,
         is_macro(name->definition) ? "a macro cannot be applied: {}" : "{} is not a function");
  }
  if (designator.is<Procedure>()) return *designator.as<Procedure>().get();
  if (!is_lambda_expression(designator)) fail(Fault::function, designator, "{} is not a function");
  return function_for_lambda(designator.as<Cons>(), designator);
}

void link_and_call(Process& process) {
  const Instruction& instruction = *process.pc;
  ProcedureRecord& callee = resolve_function(instruction.site().node->value);
  if (const Instruction* const entry = call(process, callee, instruction.argument_count())) {
    instruction.operand<Op::Call, 2>() = entry;
  }
}

void call_value(Process& process, std::uint32_t count) {
  call(process, resolve_function(process.frame()[process.pc->base()]), count);
}

void apply(Process& process) {
  const Slot base = process.pc->base();
  ProcedureRecord& callee = resolve_function(process.frame()[base]);
  if (callee.kind() == Kind::function) static_cast<Function&>(callee).code();
  const Value arguments = process.frame()[base + 1];
  const std::size_t count = length(arguments);
  process.ensure_slots(base + 1 + count);
  Value* slot = process.frame() + base + 1;
  for (Value rest = arguments; rest.is<Cons>(); rest = rest.as<Cons>().cdr()) {
    *slot++ = rest.as<Cons>().car();
  }
  call(process, callee, static_cast<std::uint32_t>(count));
}

Value call_above(Process& process, Function& function, std::span<const Value> arguments) {
  const Slot base = process.pc->site().base;
  function.code();
  process.ensure_slots(base + 1 + arguments.size());
  std::copy(arguments.begin(), arguments.end(), process.frame() + base + 1);
  enter(process, function, static_cast<std::uint32_t>(arguments.size()));
  return marker::transferred;
}

Value call_above(Process& process, Symbol name, std::initializer_list<Value> arguments) {
  return call_above(process, static_cast<Function&>(resolve_function(name->original)),
                    std::span(arguments.begin(), arguments.size()));
}

Value save_operands(Process& process) {
  const Instruction& at = *process.pc;
  if (!is_call(at.op)) return nil();
  const Value* const slots = process.frame() + at.base();
  if (Builtin* const builtin = std::exchange(process.indirect_builtin, nullptr)) {
    const Value arguments = list_of({slots + 1, process.indirect_count});
    return cons(Procedure::of(*builtin), at.op == Op::Apply ? list({arguments}) : arguments);
  }
  // A call by name does not fill its base slot, but the careful code that it may move to reads it.
  const Value callee = at.op == Op::Call          ? at.site().node->value
                       : at.op == Op::CallBuiltin ? at.operand<Op::CallBuiltin, 2>()
                                                  : slots[0];
  return cons(callee, list_of({slots + 1, at.argument_count()}));
}

Value resume(Process& process, Value saved_operands) {
  process.pop_frame();
  const Site& site = process.pc->site();
  Value* slot = process.frame() + site.base;
  for (; saved_operands.is<Cons>(); saved_operands = saved_operands.as<Cons>().cdr()) {
    *slot++ = saved_operands.as<Cons>().car();
  }
  process.pc = site.code->at(site.retry);
  return marker::transferred;
}

}  // namespace fuda
