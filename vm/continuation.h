// Re-entrant continuations and escapes.
//
// PaiLisp's capture moves the frames to the heap, as a list that is never changed, and leaves in
// their place one frame of the library's `%continue`, which brings them back one at a time as they
// are returned to. So a frame is copied once however often the stack above it is captured, and the
// cost of a capture does not depend on the depth. It reaches down to the first frame that is not
// PaiLisp's.
//
// UtiLisp's frames must stay where their bindings, catches and clean-ups can be seen, so its
// capture copies them all. Invoking it keeps what the stack still has in common with the copy.
//
// Neither reaches past the end of a top-level form, a process or a branch.
//
// These are for builtins. Winding and parameters are the library's business.

#pragma once

#include <optional>

#include "vm/parallel/forks.h"
#include "vm/saved_frames.h"

namespace fuda {

// What the library wraps in a procedure.
class Continuation : public Vector {
 public:
  static Continuation make(ControlBlock& process, Value frames, Value base);

  // A SavedFrame with its callers if they were moved, a list if they were copied, or nil.
  Value frames() const { return at(0); }
  // A cons that stands for the frame below moved frames. Its car says whether that is a branch's.
  Value base() const { return at(1); }
  Value work() const { return at(2); }
  // The library's dynamic state.
  Value state() const { return at(3); }
  bool is_copy() const { return frames().is<Cons>(); }
  bool is_of_branch() const { return base().as<Cons>().car() != nil(); }
};

// The continuation of the running frame, which is PaiLisp's: of its return, not of the call of this
// builtin.
Value capture_continuation(ControlBlock& process);
// The continuation of the call of this builtin, by copying.
Continuation copy_continuation(ControlBlock& process);

// Before a capture, no future may run in line, and this construct, if any, needs a frame of its own
// for its branch.
std::optional<ForkPoint> branch_to_lift(ControlBlock& process, bool copies);

// The depth of the frame under which no continuation reaches; 0 in a branch that has been stolen.
std::size_t work_depth(Process& process);

// The depth of the frame that an invocation would go on from. Nothing if the continuation is of
// another process or branch, or of work that is over.
std::optional<std::size_t> base_depth(Process& process, Continuation continuation);

// Makes `value` the result that the continuation waits for. One without a base takes the place of
// the process's own work.
Value invoke_continuation(ControlBlock& process, Continuation continuation, Value value);
// The same from a frame of PaiLisp, if there is nothing to leave or to enter on the way. Gives #f,
// having done nothing, if there may be.
Value invoke_if_near(ControlBlock& process, Continuation continuation, Value value);
// For `unwind`, when an invocation has come to its frame.
Value arrive(Process& process, Value continuation_and_value);

// Whether the continuation is that of a producer of `call-with-values`.
bool awaits_values(Continuation continuation);

// For `%continue`: brings back the first of its frames, and gives it the value.
Value reinstate_frame(Process& process, Value value);

// The innermost frame of `function` whose first parameter is `tag`, on the stack or below a
// capture.
struct EscapePoint {
  Frame frame;
  Value saved;  // If not nil, the one among those that `frame` has yet to bring back.
};
std::optional<EscapePoint> find_escape_point(Process& process, Value function, Value tag);
// Makes `value` the result of its pending call.
Value escape_to(Process& process, const EscapePoint& point, Value value);

// The frames that a frame of `%continue` has yet to bring back; nil for any other frame.
Value saved_frames_of(const Frame& frame);

}  // namespace fuda
