#pragma once

#include "vm/interp/code.h"
#include "vm/process/process.h"

namespace fuda {

// A cursor over the frames of a process that is not in the middle of an instruction:
//
//   for (Frame frame(process); frame; frame = frame.caller())
class Frame {
 public:
  explicit Frame(Process& process)
      : Frame(&process, process.depth(), process.frame(), process.pc) {}
  // `offset` is that of its first slot, in the argument stack.
  Frame(Process& process, std::size_t depth, std::size_t offset)
      : Frame(&process, depth, process.arguments.start + offset, standing_at(process, depth)) {}

  // False below the outermost frame.
  explicit operator bool() const { return depth_ > 0; }

  Frame caller() const {
    const Instruction* const at = process_->functions.start[depth_ - 1].at();
    return {process_, depth_ - 1, slots_ - at->site().base, at};
  }

  // Not of the running frame.
  Frame callee() const {
    return {process_, depth_ + 1, slots_ + site().base, standing_at(*process_, depth_ + 1)};
  }

  std::size_t depth() const { return depth_; }
  Value* slots() const { return slots_; }
  const Instruction* at() const { return at_; }
  const Site& site() const { return at_->site(); }
  Code& code() const { return *site().code; }
  ScopeChain scopes() const { return ScopeChain(site()); }

  // The frame's entry on the function stack; the running frame has none.
  ReturnPoint* return_point() const {
    return depth_ == process_->depth() ? nullptr : &process_->functions.start[depth_];
  }

  // Makes the next collection scan this frame and those above it. Call it after writing to a frame.
  void mark_changed() const {
    const Stack<ReturnPoint>& points = process_->functions;
    for (ReturnPoint* at = points.start + depth_; at != points.top && at->is_scanned(); ++at) {
      at->set_scanned(false);
    }
  }

  void move_to(const Instruction* at) {
    at_ = at;
    if (ReturnPoint* const point = return_point()) {
      *point = ReturnPoint(at);
    } else {
      process_->pc = at;
    }
  }

 private:
  static const Instruction* standing_at(const Process& process, std::size_t depth) {
    return depth == process.depth() ? process.pc : process.functions.start[depth].at();
  }

  Frame(Process* process, std::size_t depth, Value* slots, const Instruction* at)
      : process_(process), depth_(depth), slots_(slots), at_(at) {}

  Process* process_;
  std::size_t depth_;
  Value* slots_;
  const Instruction* at_;
};

}  // namespace fuda
