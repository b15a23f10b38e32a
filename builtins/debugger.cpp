// Looking at the running program.

#include <limits>
#include <unordered_map>
#include <utility>
#include <vector>

#include "builtins/backtrace.h"
#include "builtins/builtin.h"
#include "builtins/streams.h"
#include "vm/compile/disassembler.h"
#include "vm/interp/inspect.h"
#include "vm/lists.h"
#include "vm/symbols.h"

namespace fuda {
namespace {

constexpr std::size_t all = std::numeric_limits<std::size_t>::max();

std::size_t count_or(std::optional<Fixnum> count, std::size_t otherwise) {
  return count ? static_cast<std::size_t>(std::max<std::int64_t>(count->get(), 0)) : otherwise;
}

// Whether programs know of the frame's function.
bool has_public_name(const FrameInfo& frame) {
  if (frame.is_evaluated_form()) return false;
  return !frame.is_library() || !function_name(frame.name()).empty();
}

// As in an interpreter, a call counts from when its arguments begin to be evaluated.
Value active_operators(std::size_t count) {
  ListBuilder names;
  Value callee = intern("backtrace");
  const auto add = [&](Value name) {
    if (count == 0) return;
    names.add(name);
    --count;
  };
  for_each_frame([&](const FrameInfo& frame) {
    check_interrupt();
    if (!frame.is_library()) {
      for (const Value name : frame.pending_operators()) {
        const bool is_named_already = name == std::exchange(callee, marker::unbound);
        if (!is_named_already && !function_name(name).empty()) add(name);
      }
    }
    if (has_public_name(frame)) add(callee = frame.name());
    return count > 0;
  });
  return names.finish();
}

// Of the function that called the running one.
Value caller_name() {
  std::vector<Value> names;
  for_each_frame([&](const FrameInfo& frame) {
    if (has_public_name(frame)) names.push_back(frame.name());
    return names.size() < 2;
  });
  return names.size() < 2 ? nil() : names[1];
}

Value shown(Value value) { return value == marker::unbound ? intern("*UnBoundVariable*") : value; }

// Each pair starts with the global value, and is mended when the binding that it hides turns up.
Value old_values(std::size_t count) {
  ListBuilder pairs;
  std::unordered_map<SymbolRecord*, Cons> outermost_so_far;
  for_each_frame([&](const FrameInfo& frame) {
    check_interrupt();
    for (const auto& [name, value] : frame.variables()) {
      if (frame.is_library() && !name->is_system_variable) continue;
      if (const auto inner = outermost_so_far.extract(&name.record())) {
        inner.mapped().init_cdr(shown(value));
      }
      if (frame.is_library() || count == 0) continue;
      const Cons pair = cons(name, shown(name->value));
      outermost_so_far.emplace(&name.record(), pair);
      pairs.add(pair);
      --count;
    }
    return count > 0 || !outermost_so_far.empty();
  });
  return pairs.finish();
}

}  // namespace

BUILTIN("backtrace", "(backtrace [n])",
        "The names of the active functions and special forms, innermost first; at most n of them.",
        [](std::optional<Fixnum> count) { return active_operators(count_or(count, all)); });

BUILTIN("oldvalue", "(oldvalue [n])",
        "A pair for each binding, or for the latest n: the variable and the value that the binding "
        "hides, which is *UnBoundVariable* if there is none.",
        [](std::optional<Fixnum> count) { return old_values(count_or(count, all)); });

BUILTIN("frames", "(frames [n])",
        "Prints the innermost n calls, 10 by default, each with its source line and its variables. "
        "In a break loop they are the calls that led to it.",
        [](std::optional<Fixnum> count) {
          output_or_default({})->write(describe_frames("%break-loop", count_or(count, 10)));
        });

BUILTIN("disassemble", "(disassemble function)",
        "Prints the bytecode of function, and any machine code that it has been compiled to.",
        [](Value function) { output_or_default({})->write(disassemble(function)); });

BUILTIN("address", "(address x)",
        "The address of x, which a collection may change; for a reference, that of its element. A "
        "fixnum is its own address.",
        [](Value object) -> Value {
          if (object.is<Fixnum>()) return object;
          if (!object.is<Reference>()) return Fixnum(object.address());
          const auto reference = object.as<Reference>();
          return Fixnum(reinterpret_cast<Word>(&reference.vector().field(reference.index())));
        });

BUILTIN("%caller", "", "", [] { return caller_name(); });

}  // namespace fuda
