// The loop around the handlers, which turns C++ exceptions into Lisp errors.

#include "vm/interp/interpreter.h"

#include <new>
#include <stdexcept>
#include <variant>

#include "vm/compile/assembler.h"
#include "vm/interp/calls.h"
#include "vm/interp/safepoint.h"
#include "vm/interp/signal.h"
#include "vm/interp/touching.h"
#include "vm/names.h"
#include "vm/process/events.h"
#include "vm/process/world.h"
#include "vm/vm.h"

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

// What a handler has thrown.
struct NoMemory {};
using Trouble = std::variant<std::monostate, LispError, Interrupted, Retry, Undetermined, NoMemory>;

void run_again_later(Process& process, Retry retry) {
  // This call may have to read and compile the function, which a pending Ctrl-C would abandon too.
  const bool was_interrupted = interrupt_pending.exchange(false);
  call_above(process, symbols::retry, {save_operands(process), descriptor_request(retry)});
  if (was_interrupted) request_interrupt();
}

void recover(Process& process, const Trouble& trouble) {
  if (const auto* const error = std::get_if<LispError>(&trouble)) {
    signal_error(process, *error);
  } else if (const auto* const retry = std::get_if<Retry>(&trouble)) {
    run_again_later(process, *retry);
    if (retry->collects) collect_garbage(process);  // Only now are the operands roots.
  } else if (const auto* const undetermined = std::get_if<Undetermined>(&trouble)) {
    await_needs(process, undetermined->future);
  } else if (std::holds_alternative<Interrupted>(trouble)) {
    // The safepoint on the way takes the interrupt, or gives the main process its turn to.
    request_safepoint();
    run_again_later(process, {});
  } else if (std::holds_alternative<NoMemory>(trouble)) {
    {
      // What the failed builtin had allocated is garbage now, and the handler needs the room.
      const StoppedWorld stop(StoppedWorld::Otherwise::wait);
      gc::collect(gc::Extent::full);
    }
    signal_error(process, {Fault::heap_exhausted, nil(), heap_exhausted_cause});
  }
}

}  // namespace

void prepare_process(Process& process, Symbol library_function, std::span<const Value> arguments) {
  process.reset(base_code.call());
  call_above(process, static_cast<Function&>(resolve_function(library_function->original)),
             arguments);
}

void execute(Process& process) {
  Trouble trouble;
  while (!process.is_stopping) {
    try {
      if (trouble.index() != 0) recover(process, std::exchange(trouble, {}));
      while (!process.is_stopping) {
        load_shared(process.pc->handler)(process.pc, process.frame(), process.functions.top,
                                         &process);
      }
    } catch (LispError& error) {
      trouble = std::move(error);
    } catch (const Retry& retry) {
      trouble = retry;
    } catch (const Undetermined& undetermined) {
      trouble = undetermined;
    } catch (const Interrupted&) {
      trouble = Interrupted();
    } catch (const std::bad_alloc&) {
      trouble = NoMemory();
    } catch (const std::length_error&) {
      trouble = NoMemory();
    }
  }
}

}  // namespace fuda
