// The loop around the handlers, which turns C++ exceptions into Lisp errors.

#include "vm/interp/interpreter.h"

#include <new>
#include <optional>
#include <stdexcept>

#include "vm/compile/assembler.h"
#include "vm/interp/calls.h"
#include "vm/interp/safepoint.h"
#include "vm/interp/signal.h"

namespace fuda {
namespace {

// What the outermost frame returns to: a call, and then Halt.
class BaseCode final : public gc::Roots {
 public:
  const Instruction* call() {
    if (code_ == nullptr) {
      Assembler out(nullptr, Variant{});
      out.emit(Op::CallValue, {1U, 0U});
      out.add_site({nullptr, nullptr, 0, no_scope, 1, 0, 0, false});
      out.emit(Op::Halt);
      code_ = out.finish();
    }
    return code_->begin();
  }
  void trace(gc::Visitor& visitor) override { visitor.visit(code_); }

 private:
  const Code* code_ = nullptr;
};

BaseCode base_code;

enum class Trouble { none, error, interrupt, no_memory };

void recover(Process& process, Trouble trouble, const LispError& error) {
  switch (trouble) {
    case Trouble::none: break;
    case Trouble::error: signal_error(process, error); break;
    case Trouble::interrupt: take_interrupt(process); break;
    case Trouble::no_memory:
      // What the failed builtin had allocated is garbage now, and the handler needs the room.
      gc::collect(gc::Extent::full);
      signal_error(process, {Fault::heap_exhausted, nil(), heap_exhausted_cause});
      break;
  }
}

void execute(Process& process) {
  Trouble trouble = Trouble::none;
  LispError error{};
  while (!process.is_stopping) {
    try {
      recover(process, std::exchange(trouble, Trouble::none), error);
      while (!process.is_stopping) {
        process.pc->handler(process.pc, process.frame(), process.functions.top, &process);
      }
    } catch (LispError& caught) {
      trouble = Trouble::error;
      error = std::move(caught);
    } catch (const Interrupted&) {
      trouble = Trouble::interrupt;
    } catch (const std::bad_alloc&) {
      trouble = Trouble::no_memory;
    } catch (const std::length_error&) {
      trouble = Trouble::no_memory;
    }
  }
}

}  // namespace

Value run_process(Process& process, Symbol library_function, std::span<const Value> arguments) {
  current_process = &process;
  process.reset(base_code.call());
  call_above(process, static_cast<Function&>(resolve_function(library_function->original)),
             arguments);
  execute(process);
  return process.frame()[1];
}

}  // namespace fuda
