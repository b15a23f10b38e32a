// Frames on the heap: what continuations, futures and stolen branches are made of.

#pragma once

#include "gc/objects.h"
#include "vm/process/frame.h"

namespace fuda {

class SavedFrame : public Tuple<Kind::saved_frame> {
 public:
  // Copies the slots that are live at the instruction.
  static SavedFrame make(const Instruction* at, const Value* slots);

  // Another, or nil. Only the frames that vm/continuation.cpp has moved are linked by it.
  Value caller() const { return at(caller_field); }
  void init_caller(Value caller) const { field(caller_field) = caller; }
  const Instruction* instruction() const {
    return at(instruction_field).as<Fixnum>().to_pointer<Instruction>();
  }
  std::span<const Value> slots() const { return elements().subspan(first_slot_field); }

 private:
  enum Field { caller_field, code_field, instruction_field, first_slot_field };
};

// A list of copies of the frames above that depth, outermost first.
Value save_frames(Process& process, std::size_t depth);

// Starts the frame above the call at which the process stands, with its bindings and catches.
void restore_frame(Process& process, SavedFrame saved);

// The same for a list of them. If the last waits for a call, the value is that call's.
Value restore_frames(Process& process, Value frames, Value value);

// Takes away the frames above that depth, and what the frame there has inside the scope of the node
// (if null, nothing). No clean-up runs.
void drop_frames(Process& process, std::size_t depth, const Node* inside = nullptr);

}  // namespace fuda
