// Evaluation and non-local exits, and the builtins that compiled code and the VM's own Lisp rely
// on.

#include "builtins/builtin.h"
#include "builtins/errors.h"
#include "vm/compile/deferred.h"
#include "vm/interp/calls.h"
#include "vm/interp/safepoint.h"
#include "vm/interp/unwind.h"
#include "vm/lists.h"
#include "vm/names.h"

namespace fuda {
namespace {

Value last_or_nil(Rest values) { return values.empty() ? nil() : values.back(); }

}  // namespace

BUILTIN("eval", "(eval form)", "The value of form, with the variables that are bound now.",
        [](Value form) { return evaluate(*current_process, form); });

BUILTIN("throw", "(throw tag value...)",
        "Ends the innermost catch whose tag is eq to tag, with the last value or nil.",
        [](Value tag, UntouchedRest values) {
          return throw_to(*current_process, tag, last_or_nil(values));
        });

BUILTIN("return", "(return value...)",
        "Ends the innermost active prog, with the last value or nil.", [](UntouchedRest values) {
          return leave_block(*current_process, NodeKind::prog, last_or_nil(values));
        });

BUILTIN("exit", "(exit value...)",
        "Ends the innermost active loop or do, with the last value or nil.",
        [](UntouchedRest values) {
          return leave_block(*current_process, NodeKind::loop, last_or_nil(values));
        });

BUILTIN("gc", "(gc)", "Collects all the garbage now, and returns nil.", []() -> Value {
  collect_garbage(*current_process);
  return call_gc_hook(*current_process, symbols::after_gc) ? marker::transferred : nil();
});

BUILTIN("%fail", "(%fail handler-variable culprit [cause])", "Signals an error.",
        [](Symbol handler, Untouched culprit, std::optional<String> cause) {
          fail(fault_of(handler), culprit, cause ? cause->view() : "");
        });

BUILTIN("%go", "(%go tag)", "A go to a prog of another function.",
        [](Value tag) { return go_to(*current_process, tag); });

BUILTIN("%unwind", "(%unwind value distance target)",
        "Takes an exit through the clean-ups, to the frame that is so far below this one.",
        [](Untouched value, Fixnum distance, Fixnum target) {
          Process& process = *current_process;
          const std::size_t frames = std::min<std::size_t>(distance.get(), process.depth());
          return unwind(process, process.depth() - frames, target.to_pointer<Node>(), value);
        });

BUILTIN("%defer", "(%defer)", "Stands for a form that is compiled when it is reached.",
        []() { return reach_deferred_form(*current_process); });

BUILTIN("%install", "(%install expansion definition)", "Ends the expansion of a deferred form.",
        [](Value expansion, Value definition) {
          return install_expansion(*current_process, resolved(expansion, Reach::code), definition);
        });

BUILTIN("%resume", "(%resume operands)", "Runs the instruction that this frame interrupted.",
        [](Value operands) { return resume(*current_process, operands); });

BUILTIN("%run-sequel", "(%run-sequel sequel)", "The next needs of a builtin (vm/needs.h).",
        [](Value sequel) { return run_sequel(sequel); });

BUILTIN("%halt", "(%halt)", "Ends the program when a handler that must not return does.",
        []() -> Value { throw ExitRequest{1}; });

BUILTIN("%splice", "(%splice last list)",
        "Joins the list to the last cons of another, as nconc does, and returns the new last cons.",
        [](Cons last, Value list) {
          Cons new_last = last;
          for (const Cons cell : cells(list)) new_last = cell;
          last.set_cdr(list);
          return new_last;
        });

}  // namespace fuda
