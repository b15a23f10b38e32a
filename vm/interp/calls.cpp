#include "vm/interp/calls.h"

#include <string>

#include "vm/compile/analyzer.h"
#include "vm/compile/function_cache.h"
#include "vm/future.h"
#include "vm/lists.h"
#include "vm/symbols.h"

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
const Instruction* enter(Process& process, Function& function, std::uint32_t count, bool is_tail) {
  const Code& code = function.code();
  const Arity arity = code.unit->arity;
  if (!arity.accepts(count)) wrong_count(function, count);
  const Slot base = process.pc->site().base;
  process.ensure_slots(base + code.frame_slots);
  Value* const frame = process.frame() + base;
  const auto parameters = static_cast<std::uint32_t>(code.unit->parameters.size());
  const bool has_rest = arity.max == Arity::unlimited && count >= parameters;
  if (has_rest) frame[parameters] = list_of({frame + parameters, frame + count + 1});
  const std::uint32_t given = std::min(count, parameters);
  const Instruction* const entry = code.at(code.entries[given - arity.min]);
  if (is_tail) {
    std::copy_n(frame, given + 1, process.frame());
    process.pc = entry;
  } else {
    process.push_frame(base, entry);
  }
  return has_rest ? nullptr : entry;
}

void call_builtin(Process& process, Builtin& builtin, std::uint32_t count) {
  if (!builtin.arity().accepts(count)) wrong_count(builtin, count);
  const Value result =
      process.call_indirectly(builtin, process.frame() + process.pc->base() + 1, count);
  if (result != marker::transferred) process.finish_call(result);
}

// Returns the entry, if the call could be linked to it.
const Instruction* call(Process& process, Procedure callee, std::uint32_t count) {
  if (Builtin* const builtin = as_builtin(callee)) {
    call_builtin(process, *builtin, count);
    return nullptr;
  }
  const bool is_closure = callee.is<Closure>();
  if (is_closure) process.frame()[process.pc->base()] = callee;
  auto& function = static_cast<Function&>(*callee.get());
  const Instruction* const entry = enter(process, function, count, is_tail_call(process.pc->op));
  if (entry != nullptr && count < function.quick_entries.size()) {
    store_shared(function.quick_entries[count], entry);
  }
  return is_closure ? nullptr : entry;
}

bool is_in_scheme_frame(const Process& process) {
  return process.pc->site().code->unit->function->dialect() == Dialect::pailisp;
}

// The function in the base slot of the call at which the process stands.
Procedure callee_in_base(const Process& process) {
  const Value callee = touched(process.frame()[process.pc->base()]);
  if (!callee.is<Procedure>() && is_in_scheme_frame(process)) {
    fail(Fault::function, callee, "{} is not a procedure");
  }
  return resolve_procedure(callee);
}

}  // namespace

Procedure resolve_procedure(Value designator) {
  designator = touched(designator);
  if (designator.is<Symbol>()) {
    const Symbol name = designator.as<Symbol>();
    const Value procedure = load_shared(name->procedure);
    if (procedure != marker::unbound) return procedure.as<Procedure>();
    const Value definition = load_shared(name->definition);
    if (special_form(definition) != nullptr) {
      fail(Fault::undefined_function, name, "{} is a special form, not a function");
    }
    if (definition == marker::unbound) fail(Fault::undefined_function, name);
    fail(Fault::function, definition,
         is_macro(definition) ? "a macro cannot be applied: {}" : "{} is not a function");
  }
  if (designator.is<Procedure>()) return designator.as<Procedure>();
  if (!is_lambda_expression(designator)) fail(Fault::function, designator, "{} is not a function");
  return Procedure::of(function_for_lambda(designator.as<Cons>(), designator));
}

void link_and_call(Process& process) {
  const Instruction& instruction = *process.pc;
  const Value named = instruction.site().node->value;
  // A frame that a continuation has kept is not mended when a variable of PaiLisp is redefined.
  if (named.is<Symbol>() && named.as<Symbol>()->procedure == marker::unbound &&
      instruction.site().code->unit->function->dialect() == Dialect::pailisp) {
    process.frame()[instruction.base()] = load_shared(named.as<Symbol>()->value);
    return call_value(process);
  }
  const Procedure callee = resolve_procedure(named);
  if (const Instruction* const entry = call(process, callee, instruction.argument_count())) {
    store_shared(instruction.operand<Op::Call, 2>(), entry);
  }
}

void call_value(Process& process) {
  call(process, callee_in_base(process), process.pc->argument_count());
}

void call_builtin_value(Process& process) {
  ProcedureRecord* const callee = process.frame()[process.pc->base()].as<Procedure>().record();
  call_builtin(process, *static_cast<Builtin*>(callee), process.pc->argument_count());
}

void apply(Process& process) {
  const Slot base = process.pc->base();
  const Procedure callee = callee_in_base(process);
  // Compiling can be interrupted, so it comes before the list is overwritten.
  if (callee->kind() == Kind::function) static_cast<Function*>(callee.get())->code();
  const Value arguments = process.frame()[base + 1];
  std::size_t count = 0;
  CycleWatch watch;
  for (const Cons cell : cells(arguments)) {
    if (watch.has_seen(cell)) circular_list(arguments);
    ++count;
  }
  process.ensure_slots(base + 1 + count);
  Value* slot = process.frame() + base + 1;
  Value rest = followed(arguments);
  // Another process may have altered the list since it was counted.
  for (std::size_t i = 0; i < count; ++i) {
    *slot++ = rest.is<Cons>() ? rest.as<Cons>().car() : nil();
    if (rest.is<Cons>()) rest = followed(rest.as<Cons>().cdr());
  }
  if (rest != nil() && is_in_scheme_frame(process)) {
    throw LispError{Fault::argument_type, rest, "expected a list, but it ends in {}", std::nullopt,
                    intern("apply")};
  }
  call(process, callee, static_cast<std::uint32_t>(count));
}

Value call_above(Process& process, Function& function, std::span<const Value> arguments) {
  const Slot base = process.pc->site().base;
  function.code();
  process.ensure_slots(base + 1 + arguments.size());
  std::copy(arguments.begin(), arguments.end(), process.frame() + base + 1);
  enter(process, function, static_cast<std::uint32_t>(arguments.size()), false);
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
    return cons(Procedure::of(*builtin),
                at.op == Op::Apply || at.op == Op::TailApply ? list({arguments}) : arguments);
  }
  // A call by name does not fill its base slot, but the careful code that it may move to reads it.
  const Node* const node = at.site().node;
  const bool is_linked = info(at.op).has(Operand::Entry) && node->target == nullptr;
  const Value callee = is_linked                  ? node->value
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
