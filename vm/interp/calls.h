// Calls in their general form. The handlers do the common cases by themselves.

#pragma once

#include <initializer_list>
#include <span>

#include "vm/compile/function.h"
#include "vm/process/process.h"

namespace fuda {

// What a symbol, a lambda expression or a code piece stands for. Signals an error if no function.
Procedure resolve_procedure(Value designator);
inline ProcedureRecord& resolve_function(Value designator) {
  return *resolve_procedure(designator).get();
}

// These finish the call instruction at which the process stands.
void link_and_call(Process& process);
void call_value(Process& process);
void call_builtin_value(Process& process);
void apply(Process& process);

// Starts a frame above the site at which the process stands. The function may return only if that
// is a call, whose result it then gives; otherwise it must leave by an exit or by `resume`.
// Returns marker::transferred, for a builtin to return.
Value call_above(Process& process, Function& function, std::span<const Value> arguments = {});
// The same for a function of the library.
Value call_above(Process& process, Symbol name, std::initializer_list<Value> arguments);

// What an instruction that has been stopped half-way needs in order to run again: for a call, the
// function and its arguments, since a frame above takes their slots.
Value save_operands(Process& process);
// Drops the running frame, and runs again the instruction that was stopped below it.
Value resume(Process& process, Value saved_operands);

}  // namespace fuda
