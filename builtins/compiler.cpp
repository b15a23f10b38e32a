// Code pieces that a program asks for.

#include "builtins/builtin.h"
#include "vm/compile/function.h"

namespace fuda {

BUILTIN("%code-piece", "(%code-piece name lambda)", "A new function.",
        [](Symbol name, Value lambda) {
          if (!is_lambda_expression(lambda)) wrong_type(lambda, "a lambda expression");
          return Procedure::of(*make_pinned<Function>(Function::Source::lambda, name, lambda));
        });

}  // namespace fuda
