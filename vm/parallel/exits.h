// The ways out of a branch or a future, other than a value: exits, kills and errors.
//
// An exit unwinds as far as the innermost *boundary*, which is a construct with a Group, a race
// that may yet need one, or the bottom of a stolen branch. It is then the outcome of that branch.
// If the construct chooses it, the home takes it again from outside. A kill leaves the same way.
// An error does not unwind: it waits in place until each construct before its handler needs it.

#pragma once

#include <optional>

#include "vm/parallel/forks.h"

namespace fuda {

// Whether the construct is a boundary for an exit that its branch has chosen.
bool is_boundary(const ForkPoint& point);

// The dynamic state at the innermost boundary above that depth, if there is one. Depth 0 takes in
// the bottom of a stolen branch.
std::optional<Value> boundary_state(ControlBlock& self, std::size_t depth, bool is_kill);

// The dynamic state in which the innermost branch or future began, split or not; else nil.
Value innermost_branch_state(ControlBlock& self);

// Unwinds to the innermost boundary. `call` is (function . arguments). If there is none, this must
// be the process of a future, and the call is its failure.
Value leave_branch(ControlBlock& self, Value call);
Value cancel_branch(ControlBlock& self);

// For `unwind`, which has come to a construct of the running frame. Returns whether the process has
// been sent elsewhere.
bool intercept_exit(ControlBlock& self, const Scope& scope, std::size_t depth, const Node* target,
                    Value value);
// The same, when one of those two has come to the bottom of the stack.
void note_outcome(ControlBlock& self, Value call);

// For an alerted process at a safepoint. If it has been killed or given an errand, and no clean-up
// is running, starts the library's `%attend`. Returns whether the process is not just to go on.
bool attend(ControlBlock& self);
// Whether `attend` would do that now.
bool has_news(ControlBlock& self);
// Makes the process drop its work for the call (function . arguments), unless it has ended.
void send_errand(ControlBlock& task, Value call);

// From now on, the process's errors and exits are decisive in each construct that it is inside.
void insist(ControlBlock& self);

// An error on its way to a handler: the next one of PaiLisp, or the value of a UtiLisp variable.
class Raise {
 public:
  // `variable` is nil for PaiLisp.
  Raise(ControlBlock& self, Value variable);

  // What the process must stop for, so that each boundary on the way has its record.
  std::optional<Wait> preparation();
  // If not, the process is roused when that changes, and must then call `stop_waiting`.
  bool is_needed();
  static void stop_waiting(ControlBlock& self);
  // Whether the handler lies outside the future that this is part of.
  bool fails_future();

 private:
  bool passes(Value state) const;
  bool passes(Value state, Value bindings);

  ControlBlock& self_;
  Value variable_;
  std::size_t handlers_;
};

}  // namespace fuda
