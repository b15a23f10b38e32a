#include "vm/process/mending.h"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <vector>

#include "vm/compile/unit.h"
#include "vm/process/bindings.h"
#include "vm/process/frame.h"
#include "vm/process/kernel.h"

namespace fuda {
namespace {

// How the frames that stand at one instruction move to the new code.
struct Move {
  const Instruction* to = nullptr;  // Null if they stay.
  std::vector<Slot> newly_live;
};

std::vector<bool> live_slots(const Site& site) {
  std::vector<bool> live(site.code->frame_slots);
  for (const Scope& scope : ScopeChain(site)) {
    std::fill_n(live.begin() + scope.slot, scope.count, true);
  }
  return live;
}

Move plan_move(const Site& from, const Code& code) {
  const Site& to = code.twin_of(from);
  Move move{code.at(to.offset), {}};
  const std::vector<bool> before = live_slots(from);
  const std::vector<bool> after = live_slots(to);
  for (Slot slot = 0; slot < after.size(); ++slot) {
    if (after[slot] && (slot >= before.size() || !before[slot])) move.newly_live.push_back(slot);
  }
  return move;
}

// Moves each frame above `floor` for which `choose` gives a variant. `adapt` sees each such frame,
// innermost first, while it still has its old scopes. Returns whether any moved.
template <class Choose, class Adapt>
bool move_frames(Process& process, std::size_t floor, Choose choose, Adapt adapt) {
  // Whatever can fail comes first, so that no frame is left half moved.
  std::unordered_map<const Instruction*, Move> moves;
  std::size_t slots = 0;
  std::size_t lowest = process.depth();
  for (Frame frame(process); frame.depth() > floor; frame = frame.caller()) {
    const std::optional<Variant> variant = choose(frame);
    if (!variant || frame.site().role == Site::returning_role) continue;
    Move& move = moves[frame.at()];
    if (move.to == nullptr) move = plan_move(frame.site(), frame.code().unit->code(*variant));
    const auto first = static_cast<std::size_t>(frame.slots() - process.arguments.start);
    slots = std::max(slots, first + move.to->site().code->frame_slots);
    lowest = frame.depth();
  }
  if (moves.empty()) return false;
  process.reserve(slots);
  static_cast<ControlBlock&>(process).changed();
  for (Frame frame(process); frame.depth() >= lowest; frame = frame.caller()) {
    if (ReturnPoint* const point = frame.return_point()) point->set_scanned(false);
    const auto found = moves.find(frame.at());
    if (found == moves.end()) continue;
    for (const Slot slot : found->second.newly_live) frame.slots()[slot] = Fixnum(0);
    adapt(frame);
    frame.move_to(found->second.to);
  }
  return true;
}

bool runs_any(const Frame& frame, const std::vector<Unit*>& units) {
  return std::binary_search(units.begin(), units.end(), frame.code().unit, std::less());
}

bool is_open_variable(const Scope& scope) {
  return scope.kind == Scope::Kind::variable && !scope.node->is_private;
}

// The binding stack follows from the frames' maps.
void rebuild_binding_stack(Process& process) {
  Stack<Symbol>& bindings = process.bindings;
  bindings.top = bindings.start;
  for (Frame frame(process); frame; frame = frame.caller()) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind == Scope::Kind::cell) bindings.push(scope.node->name());
    }
  }
  std::reverse(bindings.start, bindings.top);
}

}  // namespace

void mend_for_observation(Symbol name) {
  const std::vector<Unit*> units = retire_binders(name);
  if (units.empty()) return;
  const auto choose = [&units](const Frame& frame) {
    return runs_any(frame, units) ? std::optional(frame.code().variant) : std::nullopt;
  };
  for (ControlBlock* process : kernel->live) {
    // Each cell hides the next one further out, and the last hides any that was inherited.
    Value* link = nullptr;
    const bool has_moved = move_frames(*process, 0, choose, [&](const Frame& frame) {
      for (const Scope& scope : frame.scopes()) {
        if (!scope.is_variable() || !scope.node->is_visible_variable(name)) continue;
        Value& slot = frame.slots()[scope.slot];
        if (!scope.has_cell()) slot = cons(slot, Fixnum(0));
        Value& hidden = slot.as<Cell>().fields().cdr;
        gc::store(hidden, link != nullptr ? *link : innermost_cell(*process, name));
        if (link != nullptr) {
          gc::store(*link, slot);
        } else {
          innermost_cell(*process, name) = slot;
        }
        link = &hidden;
      }
    });
    if (has_moved) rebuild_binding_stack(*process);
  }
}

void mend_for_redefinition(Symbol name) {
  const std::vector<Unit*> units = retire_users_of_definition(name);
  const auto choose = [&units](const Frame& frame) -> std::optional<Variant> {
    Variant variant = frame.code().variant;
    if (std::exchange(variant.is_careful, true) || !runs_any(frame, units)) return std::nullopt;
    return variant;
  };
  for (ControlBlock* process : kernel->live) {
    move_frames(*process, 0, choose, [](const Frame& frame) {
      for (const Scope& scope : frame.scopes()) {
        if (scope.kind == Scope::Kind::pending_call) {
          frame.slots()[scope.slot] = scope.node->name()->procedure;
        }
      }
    });
  }
}

void close_frames(Process& process, std::size_t floor, std::size_t ceiling) {
  const auto choose = [ceiling](const Frame& frame) -> std::optional<Variant> {
    if (frame.depth() > ceiling) return std::nullopt;
    Variant variant = frame.code().variant;
    variant.is_closed = true;
    for (const Scope& scope : frame.scopes()) {
      if (is_open_variable(scope)) return variant;
    }
    return std::nullopt;
  };
  move_frames(process, floor, choose, [](const Frame& frame) {
    for (const Scope& scope : frame.scopes()) {
      Value& slot = frame.slots()[scope.slot];
      if (is_open_variable(scope)) slot = cons(slot, Fixnum(0));
    }
  });
}

void split_frame(Process& process, Frame frame) {
  Variant variant = frame.code().variant;
  if (std::exchange(variant.is_split, true)) return;
  variant.is_closed = true;
  const Move move = plan_move(frame.site(), frame.code().unit->code(variant));
  const auto first = static_cast<std::size_t>(frame.slots() - process.arguments.start);
  process.reserve(first + move.to->site().code->frame_slots);
  frame = Frame(process, frame.depth(), first);
  frame.mark_changed();
  for (const Slot slot : move.newly_live) frame.slots()[slot] = Fixnum(0);
  frame.move_to(move.to);
}

}  // namespace fuda
