// What the debugger and error reports may know about the running process.

#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gc/symbol.h"
#include "vm/compile/function.h"
#include "vm/error.h"
#include "vm/process/frame.h"

namespace fuda {

struct NamedValue {
  Symbol name;
  Value value;  // May be marker::unbound.
};

class FrameInfo {
 public:
  FrameInfo(const Instruction* at, const Value* slots) : at_(at), slots_(slots) {}

  // A symbol, or a lambda expression; nil for a form given to `eval`.
  Value name() const;
  Dialect dialect() const;
  bool is_library() const;
  bool is_evaluated_form() const;
  // Equal for frames that stand at the same place in the same code.
  const void* identity() const { return at_; }

  // Of the innermost form being evaluated that was read from a file.
  std::optional<SourcePosition> position() const;
  // The calls that the frame stands for, innermost first. The last is its own, and any others are
  // of procedures that PaiLisp has put in line: an Origin whose form is a name marks each of those.
  struct Call {
    Value name;
    std::optional<SourcePosition> position;
  };
  std::vector<Call> calls() const;
  // The operators of the forms being evaluated, innermost first.
  std::vector<Value> pending_operators() const;
  // The variables that the frame binds, innermost first.
  std::vector<NamedValue> variables() const;

 private:
  const Instruction* at_;
  const Value* slots_;
};

// Innermost first, for as long as `visit` returns true.
void for_each_frame(const std::function<bool(const FrameInfo&)>& visit);

const SignalledError& last_error();

struct StackUse {
  std::size_t used;
  std::size_t capacity;
};

// In bytes: the argument, binding, function and environment stacks.
std::array<StackUse, 4> stack_use();

}  // namespace fuda
