#include "vm/continuation.h"

#include "vm/compile/function.h"
#include "vm/interp/calls.h"
#include "vm/interp/unwind.h"
#include "vm/names.h"

namespace fuda {
namespace {

// The first parameters of `%continue`. The base is a cons that stands for the frame below it.
constexpr Slot frames_slot = 1;
constexpr Slot base_slot = 2;

Value function_at(const Instruction* at) { return Procedure::of(*at->site().code->unit->function); }

bool is_continue(const Frame& frame) {
  return frame && function_at(frame.at()) == symbols::continue_.get()->original;
}

bool is_movable(const Frame& frame) {
  return frame && frame.code().unit->function->dialect() == Dialect::pailisp;
}

Frame first_fixed_frame(Process& process) {
  Frame frame(process);
  while (is_movable(frame)) frame = frame.caller();
  return frame;
}

// Gives a frame of `%continue` other frames to bring back, and the first of them the value.
Value redirect(Process& process, const Frame& frame, Value frames, Value value) {
  frame.slots()[frames_slot] = frames;
  frame.mark_changed();
  return unwind(process, frame.depth(), nullptr, value);
}

void drop_frames_above(Process& process, std::size_t depth) {
  while (process.depth() > depth) process.pop_frame();
}

// A frame on the stack, or else one of those that it has yet to bring back.
struct EscapePoint {
  Frame frame;
  Value saved;
};

std::optional<EscapePoint> find_escape_point(Process& process, Value function, Value tag) {
  const auto is_target = [&](const Instruction* at, const Value* slots) {
    return function_at(at) == function && is_call(at->op) && slots[1] == tag;
  };
  for (Frame frame(process); frame; frame = frame.caller()) {
    if (is_target(frame.at(), frame.slots())) return EscapePoint{frame, nil()};
    for (Value rest = saved_frames_of(frame); rest != nil();
         rest = rest.as<SavedFrame>().caller()) {
      const auto saved = rest.as<SavedFrame>();
      if (is_target(saved.instruction(), saved.slots().data())) return EscapePoint{frame, saved};
    }
  }
  return std::nullopt;
}

}  // namespace

SavedFrame SavedFrame::make(const Frame& frame) {
  const auto saved = filled(first_slot_field + frame.site().base, Fixnum(0)).as<SavedFrame>();
  saved.field(code_field) = frame.code().to_value();
  saved.field(instruction_field) = Fixnum::from_pointer(frame.at());
  for (const Scope& scope : frame.scopes()) {
    std::copy_n(frame.slots() + scope.slot, scope.count,
                &saved.field(first_slot_field + scope.slot));
  }
  return saved;
}

Value capture_continuation(Process& process, Value receiver) {
  Value frames = nil();
  std::optional<SavedFrame> last;
  const auto append = [&](Value rest) { last ? last->init_caller(rest) : void(frames = rest); };
  Frame frame = Frame(process).caller();
  for (; is_movable(frame); frame = frame.caller()) {
    const SavedFrame saved = SavedFrame::make(frame);
    append(saved);
    last = saved;
  }
  const bool continues = is_continue(frame);
  append(continues ? frame.slots()[frames_slot] : nil());
  const Value base = continues ? frame.slots()[base_slot] : cons(nil(), nil());
  const Value continuation = cons(frames, base);
  drop_frames_above(process, frame.depth() - (continues ? 1 : 0));
  return call_above(process, symbols::continue_, {frames, base, receiver, continuation});
}

Value invoke_continuation(Process& process, Value continuation, Value value) {
  const Value frames = continuation.as<Cons>().car();
  const Value base = continuation.as<Cons>().cdr();
  for (Frame frame(process); frame; frame = frame.caller()) {
    if (is_continue(frame) && frame.slots()[base_slot] == base) {
      return redirect(process, frame, frames, value);
    }
  }
  const Frame fixed = first_fixed_frame(process);
  if (is_continue(fixed)) return redirect(process, fixed, frames, value);
  drop_frames_above(process, fixed.depth());
  return call_above(process, symbols::continue_, {frames, cons(nil(), nil()), nil(), value});
}

Value reinstate_frame(Process& process, Value value) {
  const auto saved = process.frame()[frames_slot].as<SavedFrame>();
  const Instruction* at = saved.instruction();
  const Site& site = at->site();
  // A frame on the heap is not mended when a definition changes, so that is done now.
  if (site.code->is_retired() && !site.code->variant.is_careful) {
    Variant variant = site.code->variant;
    variant.is_careful = true;
    const Code& careful = site.code->unit->code(variant);
    at = careful.at(careful.twin_of(site).offset);
  }
  const Slot base = process.pc->base();
  process.ensure_slots(base + at->site().code->frame_slots);
  process.frame()[frames_slot] = saved.caller();
  process.push_frame(base, at);
  std::copy(saved.slots().begin(), saved.slots().end(), process.frame());
  return process.finish_call(value);
}

bool can_escape_to(Process& process, Value function, Value tag) {
  return find_escape_point(process, function, tag).has_value();
}

std::optional<Value> escape_to(Process& process, Value function, Value tag, Value value) {
  const std::optional<EscapePoint> point = find_escape_point(process, function, tag);
  if (!point) return std::nullopt;
  if (point->saved != nil()) return redirect(process, point->frame, point->saved, value);
  return unwind(process, point->frame.depth(), nullptr, value);
}

Value saved_frames_of(const Frame& frame) {
  return is_continue(frame) ? frame.slots()[frames_slot] : nil();
}

}  // namespace fuda
