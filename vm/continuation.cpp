#include "vm/continuation.h"

#include <algorithm>
#include <vector>

#include "vm/compile/function.h"
#include "vm/interp/calls.h"
#include "vm/interp/unwind.h"
#include "vm/lists.h"
#include "vm/names.h"
#include "vm/process/bindings.h"

namespace fuda {
namespace {

// The first parameters of `%continue`.
constexpr Slot frames_slot = 1;
constexpr Slot base_slot = 2;

KnownSymbol call_pailisp_name("%call-pailisp");

Function& function_at(const Instruction* at) { return *at->site().code->unit->function; }

bool runs(const Instruction* at, Symbol name) {
  return Procedure::of(function_at(at)) == name->original;
}
bool is_continue(const Frame& frame) { return frame && runs(frame.at(), symbols::continue_); }
bool holds_branch(const Frame& frame) {
  return runs(frame.at(), symbols::join) || runs(frame.at(), symbols::run_branch);
}

bool is_movable(const Frame& frame) {
  return frame && function_at(frame.at()).dialect() == Dialect::pailisp;
}

// The frames above this one are all PaiLisp's, which have nothing to undo.
void vacate_above(ControlBlock& process, const Frame& frame) {
  process.functions.top = process.functions.start + frame.depth();
  process.arguments.top = frame.slots();
  process.pc = frame.at();
  // The frame that took a lock may have been one of them.
  process.lock_floor = std::min(process.lock_floor, process.arguments.size() + frame.site().base);
}

// The running frame is one of `%continue`, and is to stand for these frames from now on.
Value continue_with(Process& process, Value frames, Value value) {
  if (!is_call(process.pc->op)) {
    const Value base = process.frame()[base_slot];
    process.pop_frame();
    return call_above(process, symbols::continue_, {frames, base, value});
  }
  process.frame()[frames_slot] = frames;
  return frames == nil() ? process.finish_call(value) : reinstate_frame(process, value);
}

bool runs_future(const Frame& frame) {
  if (!forks_exist.load(std::memory_order_relaxed)) return false;
  for (const Scope& scope : frame.scopes()) {
    const bool is_branch = scope.kind == Scope::Kind::fork && scope.node->kind == NodeKind::branch;
    if (is_branch && is_future(scope.node->target->rule)) return true;
  }
  return false;
}

// The innermost frame under which no continuation reaches.
Frame bottom_of_work(Process& process, bool stops_at_branch) {
  Frame frame(process);
  while (frame.depth() > 1 && !runs(frame.at(), symbols::work) &&
         !(stops_at_branch && holds_branch(frame))) {
    frame = frame.caller();
  }
  return frame;
}

// Frames of PaiLisp that were moved by a call from UtiLisp, and whose base is gone, return to the
// present such call.
std::size_t depth_for_new_work(ControlBlock& process, Continuation continuation) {
  const std::size_t bottom = bottom_of_work(process, false).depth();
  if (continuation.is_copy() || continuation.work().as<Work>().goal() != nil()) return bottom;
  for (Frame frame(process); frame.depth() > bottom; frame = frame.caller()) {
    const Function& function = function_at(frame.at());
    const bool is_programs = function.dialect() == Dialect::utilisp && !function.is_library();
    if (is_call(frame.at()->op) && (is_programs || runs(frame.at(), call_pailisp_name))) {
      return frame.depth();
    }
  }
  return bottom;
}

// Copies -----------------------------------------------------------------------------------------

std::vector<const Scope*> scopes_inwards(const Site& site) {
  std::vector<const Scope*> scopes;
  for (const Scope& scope : ScopeChain(site)) {
    if (scope.kind != Scope::Kind::pending_call) scopes.push_back(&scope);
  }
  std::ranges::reverse(scopes);
  return scopes;
}

// The innermost scope that the two have in common, with all those around it; and whether they are
// the same throughout. Variables are in cells, so equal ones are the same.
std::pair<const Scope*, bool> common_scope(const Frame& frame, SavedFrame saved) {
  const Site& other = saved.instruction()->site();
  if (frame.code().unit != other.code->unit ||
      frame.code().variant.root != other.code->variant.root) {
    return {nullptr, false};
  }
  const std::vector<const Scope*> ours = scopes_inwards(frame.site());
  const std::vector<const Scope*> theirs = scopes_inwards(other);
  const auto [end, their_end] = std::ranges::mismatch(ours, theirs, [&](auto* a, auto* b) {
    return a->node == b->node && a->slot == b->slot && a->count == b->count &&
           std::equal(frame.slots() + a->slot, frame.slots() + a->slot + a->count,
                      saved.slots().data() + a->slot);
  });
  const bool is_same = end == ours.end() && their_end == theirs.end() &&
                       frame.site().node == other.node && frame.site().role == other.role;
  return {end == ours.begin() ? nullptr : *(end - 1), is_same};
}

// The first of the frames above `bottom` that differs from its copy, which is the running one at
// the latest; and the copies from there on.
std::pair<Frame, Value> first_difference(const Frame& bottom, Value copies) {
  Frame frame = bottom.callee();
  while (frame.return_point() != nullptr && copies.as<Cons>().cdr() != nil() &&
         common_scope(frame, copies.as<Cons>().car().as<SavedFrame>()).second) {
    frame = frame.callee();
    copies = copies.as<Cons>().cdr();
  }
  return {frame, copies};
}

// The running frame is the first that differs, but it may share clean-ups with its copy.
Value arrive_at_copies(Process& process, Value copies, Value exit) {
  const auto first = copies.as<Cons>().car().as<SavedFrame>();
  const Scope* const kept = common_scope(Frame(process), first).first;
  const auto stop = static_cast<ScopeId>(
      kept != nullptr ? kept - process.pc->site().code->scopes.data() : no_scope);
  if (leave_scopes(process, stop, process.depth(), &continuation_exit, exit)) {
    return marker::transferred;
  }
  for (ScopeId id = stop; id != no_scope; id = process.pc->site().code->scopes[id].outer) {
    undo(process, process.pc->site().code->scopes[id]);
  }
  process.pop_frame();
  return restore_frames(process, copies, exit.as<Cons>().cdr());
}

// Whether the result of the call is taken apart next. Nothing if it is only returned.
std::optional<bool> takes_values(const Instruction* at) {
  Slot result = at->base();
  for (at = at->next();;) {
    if (at->op == Op::Jump) {
      at = at->plus(at->operand<Op::Jump, 0>());
      continue;
    }
    if (at->op == Op::Return && at->operand<Op::Return, 0>() == result) return std::nullopt;
    if (at->op == Op::Move && at->operand<Op::Move, 1>() == result) {
      result = at->operand<Op::Move, 0>();
    } else if (at->op != Op::Load && at->op != Op::Poll) {
      return at->op == Op::CallBuiltin && at->base() + 1 == result &&
             std::string_view(as_builtin(at->operand<Op::CallBuiltin, 2>())->spelling())
                 .starts_with("%values");
    }
    at = at->next();
  }
}

}  // namespace

Continuation Continuation::make(ControlBlock& process, Value frames, Value base) {
  const auto made = filled(4, frames).as<Continuation>();
  made.field(1) = base;
  made.field(2) = work_of(process);
  made.field(3) = process.dynamic_state;
  return made;
}

Value capture_continuation(ControlBlock& process) {
  const Frame running(process);
  Value frames = nil();
  std::optional<SavedFrame> last;
  const auto append = [&](Value rest) { last ? last->init_caller(rest) : void(frames = rest); };
  Frame below = running.caller();
  for (; is_movable(below); below = below.caller()) {
    const SavedFrame saved = SavedFrame::make(below.at(), below.slots());
    append(saved);
    last = saved;
  }
  const bool continues = is_continue(below) && is_call(below.at()->op);
  append(continues ? below.slots()[frames_slot] : nil());
  const Value base =
      continues ? below.slots()[base_slot] : cons(boolean(below && holds_branch(below)), nil());
  const Value continuation = Continuation::make(process, frames, base);
  if (!continues) {
    const SavedFrame own = SavedFrame::make(running.at(), running.slots());
    own.init_caller(frames);
    vacate_above(process, below);
    return call_above(process, symbols::continue_, {own, base, continuation});
  }
  if (!last) return continuation;
  vacate_above(process, below);
  process.frame()[frames_slot] = frames;
  process.push_frame(below.site().base, running.at());
  for (Slot slot = 0; slot < running.site().base; ++slot) {
    process.frame()[slot] = running.slots()[slot];
  }
  return process.finish_call(continuation);
}

Continuation copy_continuation(ControlBlock& process) {
  share_bindings(process, process.depth());
  const Frame bottom = bottom_of_work(process, true);
  // A branch is known by its Group or by its first frame, which is the parameter of either
  // function.
  const Value base = cons(boolean(holds_branch(bottom)), bottom.slots()[1]);
  const Value frames = save_frames(process, bottom.depth());
  return Continuation::make(process, frames, base);
}

std::optional<ForkPoint> branch_to_lift(ControlBlock& process, bool copies) {
  for (Frame frame(process); copies ? frame && !holds_branch(frame) : is_movable(frame);
       frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind == Scope::Kind::fork) return ForkPoint(process, frame, scope);
    }
  }
  return std::nullopt;
}

std::size_t work_depth(Process& process) {
  const Frame bottom = bottom_of_work(process, false);
  return runs(bottom.at(), symbols::run_branch) ? 0 : bottom.depth();
}

std::optional<std::size_t> base_depth(Process& process, Continuation continuation) {
  if (continuation.is_copy() && !continuation.is_of_branch()) return std::nullopt;
  for (Frame frame(process); frame && !runs_future(frame); frame = frame.caller()) {
    if (!continuation.is_copy()) {
      if (is_continue(frame) && frame.slots()[base_slot] == continuation.base())
        return frame.depth();
    } else if (holds_branch(frame) && frame.slots()[1] == continuation.base().as<Cons>().cdr()) {
      const Group* const group = Group::in(frame.slots()[1]);
      if (group != nullptr && group->current == Group::none) break;
      return frame.depth();
    }
  }
  return std::nullopt;
}

Value invoke_continuation(ControlBlock& process, Continuation continuation, Value value) {
  const std::optional<std::size_t> known = base_depth(process, continuation);
  Frame frame(process);
  for (const std::size_t depth = known ? *known : depth_for_new_work(process, continuation);
       frame.depth() > depth;) {
    frame = frame.caller();
  }
  if (continuation.is_copy()) {
    const auto [first, copies] = first_difference(frame, continuation.frames());
    return unwind(process, first.depth(), &continuation_exit, cons(copies, value));
  }
  if (!known && is_continue(frame.callee())) frame = frame.callee();
  return unwind(process, frame.depth(), &continuation_exit, cons(continuation.frames(), value));
}

Value invoke_if_near(ControlBlock& process, Continuation continuation, Value value) {
  if (forks_exist.load(std::memory_order_relaxed) || process.reserves != 0 ||
      continuation.state() != process.dynamic_state || continuation.work() != work_of(process)) {
    return constants::false_value;
  }
  Frame below = Frame(process).caller();
  while (is_movable(below)) below = below.caller();
  if (!is_continue(below) || below.slots()[base_slot] != continuation.base()) {
    return constants::false_value;
  }
  vacate_above(process, below);
  return continue_with(process, continuation.frames(), value);
}

Value arrive(Process& process, Value exit) {
  const Value frames = exit.as<Cons>().car();
  const Value value = exit.as<Cons>().cdr();
  if (frames.is<Cons>()) return arrive_at_copies(process, frames, exit);
  if (is_continue(Frame(process))) return continue_with(process, frames, value);
  return call_above(process, symbols::continue_, {frames, cons(nil(), nil()), value});
}

bool awaits_values(Continuation continuation) {
  if (continuation.is_copy()) return false;
  for (Value rest = continuation.frames(); rest != nil(); rest = rest.as<SavedFrame>().caller()) {
    const Instruction* const at = rest.as<SavedFrame>().instruction();
    if (!is_call(at->op)) return false;
    const std::optional<bool> takes = takes_values(at);
    const Function& function = function_at(at);
    if (takes == true || (takes && !function.is_library())) return *takes;
    // The library's other frames, such as those of `dynamic-wind`, pass the values on.
    if (function.is_library() && function.name().as<Symbol>().name().view() == "call-with-values") {
      return true;
    }
  }
  return false;
}

Value reinstate_frame(Process& process, Value value) {
  const auto saved = process.frame()[frames_slot].as<SavedFrame>();
  const std::size_t holder = process.arguments.size();
  restore_frame(process, saved);
  process.arguments.start[holder + frames_slot] = saved.caller();
  return process.pc->op == Op::Poll ? marker::transferred : process.finish_call(value);
}

std::optional<EscapePoint> find_escape_point(Process& process, Value function, Value tag) {
  const auto is_target = [&](const Instruction* at, const Value* slots) {
    return Procedure::of(function_at(at)) == function && is_call(at->op) && slots[1] == tag;
  };
  for (Frame frame(process); frame && !runs_future(frame); frame = frame.caller()) {
    if (is_target(frame.at(), frame.slots())) return EscapePoint{frame, nil()};
    for (Value rest = saved_frames_of(frame); rest != nil();
         rest = rest.as<SavedFrame>().caller()) {
      const auto saved = rest.as<SavedFrame>();
      if (is_target(saved.instruction(), saved.slots().data())) return EscapePoint{frame, saved};
    }
  }
  return std::nullopt;
}

Value escape_to(Process& process, const EscapePoint& point, Value value) {
  if (point.saved == nil()) return unwind(process, point.frame.depth(), nullptr, value);
  return unwind(process, point.frame.depth(), &continuation_exit, cons(point.saved, value));
}

Value saved_frames_of(const Frame& frame) {
  return is_continue(frame) ? frame.slots()[frames_slot] : nil();
}

}  // namespace fuda
