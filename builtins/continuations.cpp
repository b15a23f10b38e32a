// What the library builds call/cc and call/ep from. vm/continuation.h says how they work.

#include "builtins/builtin.h"
#include "vm/continuation.h"
#include "vm/lists.h"
#include "vm/parallel/exits.h"
#include "vm/parallel/futures.h"

namespace fuda {
namespace {

// The library gets the dynamic state at a boundary in a list.
Value boxed(std::optional<Value> state) { return state ? list({*state}) : constants::false_value; }

}  // namespace

BUILTIN("%forks-exist?", "(%forks-exist?)", "#f if no parallel construct can be running.",
        []() { return constants::truth(forks_exist.load(std::memory_order_relaxed)); });

BUILTIN("%lift-branch", "(%lift-branch copies)",
        "Before a capture, and after %isolate: gives a branch that runs in line its own frame.",
        [](Value copies) {
          ControlBlock& self = this_process();
          const std::optional<ForkPoint> point = branch_to_lift(self, copies != nil());
          return point ? lift_branch(self, *point) : nil();
        });

BUILTIN("%capture", "(%capture)", "The raw continuation of the function that calls this.",
        []() { return capture_continuation(this_process()); });

BUILTIN("%copy-continuation", "(%copy-continuation)", "The raw continuation of this call.",
        []() -> Value { return copy_continuation(this_process()); });

BUILTIN("%awaits-values?", "(%awaits-values? raw-continuation)",
        "#t if it is that of a producer of call-with-values.",
        [](Vector raw) { return constants::truth(awaits_values(raw.as<Continuation>())); });

BUILTIN("%state-of", "(%state-of raw-continuation)", "The dynamic state in which it was captured.",
        [](Vector raw) { return raw.as<Continuation>().state(); });

BUILTIN("%invoke-if-near", "(%invoke-if-near raw-continuation value)",
        "As %invoke, if no wind, parallel construct or change of work can be in the way; else #f.",
        [](Vector raw, Untouched value) {
          return invoke_if_near(this_process(), raw.as<Continuation>(), value);
        });

BUILTIN("%way-to", "(%way-to raw-continuation)",
        "After %isolate: a list of the state at the first boundary on the way, or #f if there is "
        "none; or #t if the continuation is of a branch that cannot be reached.",
        [](Vector raw) {
          ControlBlock& self = this_process();
          const auto continuation = raw.as<Continuation>();
          const std::optional<std::size_t> base = base_depth(self, continuation);
          const bool is_lost = !base && continuation.is_of_branch() && !task_of(self).is_branch();
          return is_lost ? constants::true_value
                         : boxed(boundary_state(self, base ? *base : work_depth(self), false));
        });

BUILTIN(
    "%floor-of", "(%floor-of [raw-continuation])",
    "The dynamic state in which its work began, or else the present work.",
    [](std::optional<Vector> raw) {
      return (raw ? raw->as<Continuation>().work().as<Work>() : work_of(this_process())).floor();
    });

BUILTIN(
    "%take-up-work", "(%take-up-work raw-continuation then)",
    "Makes its work this process's. `then` is nil, or a list of what to call when that is over.",
    [](Vector raw, Value then) {
      ControlBlock& self = this_process();
      const auto work = raw.as<Continuation>().work().as<Work>();
      if (!then.is<Cons>()) return set_work(self, work);
      const Value stack = cons(then.as<Cons>().car(), work_of(self).continuations());
      set_work(self, Work::make(work.goal(), work.floor(), stack));
    });

BUILTIN("%forget-work", "(%forget-work)", "Comes before a top-level form.",
        []() { set_work(this_process(), nil()); });

BUILTIN("%reach-goal", "(%reach-goal value)", "Determines the future of the present work, if any.",
        [](Untouched value) { determine(work_of(this_process()).goal(), value); });

BUILTIN("%next-work", "(%next-work)",
        "Pops the continuation stack. Gives a list of what was on it, or nil.", []() -> Value {
          ControlBlock& self = this_process();
          const Work work = work_of(self);
          if (work.continuations() == nil()) return nil();
          const Cons stack = work.continuations().as<Cons>();
          set_work(self, Work::make(nil(), work.floor(), stack.cdr()));
          return list({stack.car()});
        });

BUILTIN("%invoke", "(%invoke raw-continuation value)", "Continues elsewhere, with the value.",
        [](Vector raw, Untouched value) {
          return invoke_continuation(this_process(), raw.as<Continuation>(), value);
        });

BUILTIN("%reinstate", "(%reinstate value)", "Brings back the next of %continue's frames.",
        [](Untouched value) { return reinstate_frame(*current_process, value); });

BUILTIN("%way-out", "(%way-out function tag)",
        "As %way-to, for the frame of function whose first parameter is tag. #t if that is gone.",
        [](Value function, Value tag) {
          ControlBlock& self = this_process();
          const std::optional<EscapePoint> point = find_escape_point(self, function, tag);
          const bool is_lost = !point && (!task_of(self).is_branch() || runs_future_in_line(self));
          return is_lost ? constants::true_value
                         : boxed(boundary_state(self, point ? point->frame.depth() : 0, false));
        });

BUILTIN("%escape", "(%escape function tag value)",
        "Returns the value to that frame, or gives #f if it is gone.",
        [](Value function, Value tag, Untouched value) {
          const std::optional<EscapePoint> point =
              find_escape_point(*current_process, function, tag);
          return point ? escape_to(*current_process, *point, value) : constants::false_value;
        });

BUILTIN("%boundary", "(%boundary is-kill)",
        "After %isolate: a list of the state at the innermost boundary, or #f.",
        [](Value is_kill) { return boxed(boundary_state(this_process(), 0, is_kill != nil())); });

BUILTIN("%branch-state", "(%branch-state)",
        "The state in which the innermost branch began, or nil.",
        []() { return innermost_branch_state(this_process()); });

BUILTIN("%dynamic-state", "(%dynamic-state)",
        "What PaiLisp's library keeps for this process: its winds, handlers and parameters.",
        []() { return current_process->dynamic_state; });

BUILTIN("%set-dynamic-state!", "(%set-dynamic-state! state)", "Changes it.",
        [](Value state) { return current_process->dynamic_state = state; });

}  // namespace fuda
