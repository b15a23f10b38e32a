// What the library builds call/cc and call/ep from. vm/continuation.h says how they work.

#include "builtins/builtin.h"
#include "vm/continuation.h"

namespace fuda {

BUILTIN("%capture", "(%capture receiver)",
        "Calls the receiver with the raw continuation of the function that calls this last.",
        [](Value receiver) { return capture_continuation(*current_process, receiver); });

BUILTIN("%invoke", "(%invoke raw-continuation value)", "Continues elsewhere, with the value.",
        [](Cons continuation, Untouched value) {
          return invoke_continuation(*current_process, continuation, value);
        });

BUILTIN("%reinstate", "(%reinstate value)", "Brings back the next of %continue's frames.",
        [](Untouched value) { return reinstate_frame(*current_process, value); });

BUILTIN(
    "%escape", "(%escape function tag value)",
    "Returns the value to the frame of function whose first parameter is tag; #f if it is gone.",
    [](Value function, Value tag, Untouched value) {
      return escape_to(*current_process, function, tag, value).value_or(constants::false_value);
    });

BUILTIN("%can-escape?", "(%can-escape? function tag)", "#t if %escape would find its frame, or #f.",
        [](Value function, Value tag) {
          return constants::truth(can_escape_to(*current_process, function, tag));
        });

BUILTIN("%dynamic-state", "(%dynamic-state)",
        "What PaiLisp's library keeps for this process: its winds, handlers and parameters.",
        []() { return current_process->dynamic_state; });

BUILTIN("%set-dynamic-state!", "(%set-dynamic-state! state)", "Changes it.",
        [](Value state) { return current_process->dynamic_state = state; });

}  // namespace fuda
