// Code pieces that a program asks for, and their machine code.

#include "builtins/builtin.h"
#include "vm/compile/function.h"
#include "vm/native/native.h"
#include "vm/native/toolchain/toolchain.h"

namespace fuda {
namespace {

// Null for a builtin.
Function* function_in(Procedure code) {
  return code->kind() == Kind::function ? static_cast<Function*>(code.get()) : nullptr;
}

}  // namespace

BUILTIN("%code-piece", "(%code-piece name lambda)", "A new function.",
        [](Symbol name, Value lambda) {
          if (!is_lambda_expression(lambda)) wrong_type(lambda, "a lambda expression");
          return Procedure::of(*make_pinned<Function>(Function::Source::lambda, name, lambda));
        });

BUILTIN("%compile-natively", "(%compile-natively code)", "Whether it now has machine code.",
        [](Procedure code) {
          Function* const function = function_in(code);
          return function != nullptr && native::compile(*function);
        });

BUILTIN("%native-when-called", "(%native-when-called code)", "The code piece, which is new.",
        [](Procedure code) {
          if (Function* const function = function_in(code)) function->is_to_be_native = true;
          return code;
        });

BUILTIN("%drop-machine-code", "(%drop-machine-code code)", "Has it interpreted again.",
        [](Procedure code) {
          if (Function* const function = function_in(code)) native::revert(*function);
        });

BUILTIN("codesize", "(codesize code)",
        "The bytes of machine code that the code piece has been compiled to; 0 if there are none.",
        [](Procedure code) -> Fixnum {
          Function* const function = function_in(code);
          if (function == nullptr) return 0;
          std::size_t bytes = 0;
          for (const void* entry : native::machine_code(*function)) {
            bytes += toolchain::function_at(entry).size();
          }
          return bytes;
        });

}  // namespace fuda
