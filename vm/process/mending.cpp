#include "vm/process/mending.h"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "vm/compile/unit.h"
#include "vm/process/frame.h"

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

// Moves the frames of the units to new code, which is careful if the old was or `to_careful` says
// so. `adapt` sees each such frame, innermost first, while it still has its old scopes.
template <class Adapt>
void move_frames(Process& process, const std::vector<Unit*>& units, bool to_careful, Adapt adapt) {
  if (units.empty()) return;
  // Whatever can fail comes first, so that no frame is left half moved.
  std::unordered_map<const Instruction*, Move> moves;
  std::size_t slots = 0;
  for (Frame frame(process); frame; frame = frame.caller()) {
    const Code& old = frame.code();
    if (!std::binary_search(units.begin(), units.end(), old.unit, std::less())) continue;
    if (to_careful && old.variant.is_careful) continue;
    Move& move = moves[frame.at()];
    if (move.to == nullptr) {
      Variant variant = old.variant;
      variant.is_careful |= to_careful;
      move = plan_move(frame.site(), old.unit->code(variant));
    }
    const auto first = static_cast<std::size_t>(frame.slots() - process.arguments.start);
    slots = std::max(slots, first + move.to->site().code->frame_slots);
  }
  if (moves.empty()) return;
  process.reserve(slots);
  for (Frame frame(process); frame; frame = frame.caller()) {
    if (ReturnPoint* const point = frame.return_point()) point->set_scanned(false);
    const auto found = moves.find(frame.at());
    if (found == moves.end()) continue;
    for (const Slot slot : found->second.newly_live) frame.slots()[slot] = Fixnum(0);
    adapt(frame);
    frame.move_to(found->second.to);
  }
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

void mend_for_observation(Process& process, Symbol name) {
  Value* link = &process.cell_of(name);
  move_frames(process, retire_binders(name), false, [&](const Frame& frame) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind != Scope::Kind::variable || !scope.node->is_visible_variable(name)) continue;
      Value& slot = frame.slots()[scope.slot];
      slot = *link = cons(slot, Fixnum(0));
      link = &slot.as<Cell>().fields().cdr;
    }
  });
  rebuild_binding_stack(process);
}

void mend_for_redefinition(Process& process, Symbol name) {
  move_frames(process, retire_users_of_definition(name), true, [](const Frame& frame) {
    for (const Scope& scope : frame.scopes()) {
      if (scope.kind == Scope::Kind::pending_call) {
        frame.slots()[scope.slot] = scope.node->name()->procedure;
      }
    }
  });
}

}  // namespace fuda
