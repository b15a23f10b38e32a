// Lisp errors, as C++ code raises them. The interpreter catches the exception and calls the
// program's handler in the failing frame, so nothing on the Lisp stacks is unwound.

#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <string_view>

#include "gc/value.h"
#include "vm/source_map.h"

namespace fuda {

// Each kind of error: its enumerator, the variable that holds its handler, and the standard
// message.
#define FUDA_FAULTS(FAULT)                                                                \
  FAULT(argument_type, "err:argument-type", "illegal argument type")                      \
  FAULT(buffer_overflow, "err:buffer-overflow", "string buffer overflow")                 \
  FAULT(no_catch, "err:catch", "catching structure not found")                            \
  FAULT(end_of_file, "err:end-of-file", "end of file reached while reading")              \
  FAULT(floating_overflow, "err:floating-overflow", "floating-point overflow")            \
  FAULT(function, "err:function", "illegal function")                                     \
  FAULT(go, "err:go", "go label not found")                                               \
  FAULT(index, "err:index", "string or vector index out of range")                        \
  FAULT(io, "err:io", "error in input/output")                                            \
  FAULT(number_of_arguments, "err:number-of-arguments", "mismatched number of arguments") \
  FAULT(open_close, "err:open-close", "err in open/close")                                \
  FAULT(read, "err:read", "illegal object read")                                          \
  FAULT(no_return, "err:return", "catching structure not found")                          \
  FAULT(unbound_variable, "err:unbound-variable", "unbound variable")                     \
  FAULT(undefined_function, "err:undefined-function", "undefined function")               \
  FAULT(variable, "err:variable", "illegal lambda/prog variable")                         \
  FAULT(zero_division, "err:zero-division", "division by zero")                           \
  FAULT(stack_overflow, "err:stack-overflow", "stack overflow")                           \
  FAULT(heap_exhausted, "err:heap-exhausted", "heap exhausted")                           \
  FAULT(deadlock, "err:deadlock", "deadlock")                                             \
  FAULT(process, "err:process", "illegal process")                                        \
  FAULT(unsupported, "err:unsupported", "not supported")

enum class Fault {
#define FUDA_ENUMERATOR(name, handler, message) name,
  FUDA_FAULTS(FUDA_ENUMERATOR)
#undef FUDA_ENUMERATOR
};

struct FaultInfo {
  const char* handler;
  const char* message;
};

inline constexpr FaultInfo fault_table[] = {
#define FUDA_ROW(name, handler, message) {handler, message},
    FUDA_FAULTS(FUDA_ROW)
#undef FUDA_ROW
};

struct LispError {
  Fault fault;
  Value culprit;
  // For the report of an uncaught error, which reads "file:line:column: place: cause". `{}` in it
  // stands for the culprit, as in "expected a cons, got {}". If empty, the standard message serves.
  std::string cause;
  // Where in a file the fault lies, if that is not the form being evaluated.
  std::optional<SourcePosition> position = std::nullopt;
  // The place that the handler is told, if that is not the call being evaluated.
  std::optional<Value> place = std::nullopt;
};

[[noreturn, gnu::cold]] void fail(Fault fault, Value culprit, std::string_view cause = {});

// `expected` completes "expected ...", as "a cons" does.
[[noreturn, gnu::cold]] void wrong_type(Value culprit, const char* expected);

// Thrown to end the program with this status.
struct ExitRequest {
  int status;
};

// Thrown out of a builtin that Ctrl-C has stopped.
struct Interrupted {};

// Thrown out of a builtin that cannot go on just now, and has changed nothing. Its process passes a
// safepoint, waits until the descriptor (if any) is ready, and then calls it again.
struct Retry {
  int descriptor = -1;
  bool is_output = false;
  bool collects = false;  // All the garbage is collected first.
};

// Thrown out of a builtin that needs the value of a future which has none yet, and has changed
// nothing. Its process waits for the value, and then calls it again.
struct Undetermined {
  Value future;  // Or a list of needs (vm/needs.h).
};

inline constinit std::atomic<bool> interrupt_pending{false};

[[noreturn, gnu::cold]] void abandon_builtin();

// A builtin calls this in every loop that its arguments can make endless or very long.
inline void check_interrupt() {
  if (interrupt_pending.load(std::memory_order_relaxed)) [[unlikely]] {
    abandon_builtin();
  }
}

}  // namespace fuda
