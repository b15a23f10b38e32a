// Re-entrant continuations and escapes, for frames of PaiLisp code.
//
// Capturing moves the frames to the heap, as a list that is never changed, and leaves in their
// place one frame of the library's `%continue`, which brings them back one at a time as they are
// returned to. So a frame is copied once however often the stack above it is captured, and the cost
// of a capture does not depend on the depth.
//
// A continuation reaches down to the first frame that is not PaiLisp's: to the end of the top-level
// form, say. Invoking it replaces the frames above that same frame if it is still running, and
// otherwise those above the innermost such frame.
//
// These are for builtins. Winding and parameters are the library's business.

#pragma once

#include "gc/objects.h"
#include "vm/process/frame.h"

namespace fuda {

// A frame on the heap.
class SavedFrame : public Tuple<Kind::saved_frame> {
 public:
  static SavedFrame make(const Frame& frame);

  Value caller() const { return at(caller_field); }  // Another, or nil.
  void init_caller(Value caller) const { field(caller_field) = caller; }
  const Instruction* instruction() const {
    return at(instruction_field).as<Fixnum>().to_pointer<Instruction>();
  }
  std::span<const Value> slots() const { return elements().subspan(first_slot_field); }

 private:
  enum Field { caller_field, code_field, instruction_field, first_slot_field };
};

// Calls `receiver` with the continuation of the running frame: of its return, not of the call of
// this builtin. So the builtin must be called in tail position.
Value capture_continuation(Process& process, Value receiver);

// Makes `value` the result that the continuation waits for.
Value invoke_continuation(Process& process, Value continuation, Value value);

// For `%continue`: brings back the first of its frames, and gives it the value.
Value reinstate_frame(Process& process, Value value);

// Makes `value` the result of the pending call in the innermost frame of `function` whose first
// parameter is `tag`. Returns nothing if there is no such frame, on the stack or below a capture.
std::optional<Value> escape_to(Process& process, Value function, Value tag, Value value);
bool can_escape_to(Process& process, Value function, Value tag);

// The frames that a frame of `%continue` has yet to bring back; nil for any other frame.
Value saved_frames_of(const Frame& frame);

}  // namespace fuda
