#include "vm/native/outline.h"

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/native/feedback.h"

namespace fuda::native {
namespace {

constexpr std::size_t most_code_bytes = 100'000;
constexpr int longest_preface = 5;

// What one instruction does with the slots.
struct Effect {
  Slots reads;
  Slots writes;
};

void add_base_effect(const Instruction& at, Effect& effect) {
  const Slot base = at.base();
  if (at.op == Op::PushCatch) return void(effect.reads.set(base));
  const Slot first = at.op == Op::MakeClosure ? base : base + 1;
  for (Slot i = 0; i < at.argument_count(); ++i) effect.reads.set(first + i);
  if (is_call(at.op) && reads_base(at)) effect.reads.set(base);
  effect.writes.set(base);
}

Effect effect_of(const Instruction& at, bool keeps_scopes) {
  Effect effect;
  const OpInfo& row = info(at.op);
  for (std::size_t i = 0; i < row.count; ++i) {
    if (row.kinds[i] == Operand::In) effect.reads.set(slot_operand(at, i));
    if (row.kinds[i] == Operand::Out) effect.writes.set(slot_operand(at, i));
    if (row.kinds[i] == Operand::Base) add_base_effect(at, effect);
  }
  if (at.op == Op::Bind || at.op == Op::Enclose) effect.reads |= effect.writes;
  if (at.op == Op::LoadCaptured) effect.reads.set(0);
  if (!keeps_scopes || at.site_distance == 0) return effect;
  for (const Scope& scope : ScopeChain(at.site())) {
    for (Slot i = 0; i < scope.count; ++i) effect.reads.set(scope.slot + i);
  }
  return effect;
}

// Whether only the code itself can tell what its slots hold. A future is given a copy of them.
bool has_private_frames(const Code& code) {
  const Function& function = *code.unit->function;
  return function.dialect() == Dialect::pailisp && !function.is_library() &&
         code.unit->surroundings.empty() &&
         std::ranges::all_of(code.scopes, [](const Scope& scope) {
           return scope.kind == Scope::Kind::temporaries || scope.kind == Scope::Kind::variable ||
                  scope.kind == Scope::Kind::block;
         });
}

bool is_cheap_and_pure(const Instruction& at) {
  if (at.site_distance != 0 && is_generic(load_shared(at.site().met))) return false;
  switch (at.op) {
    case Op::JumpIfEqual:
    case Op::JumpUnlessEqual: return false;
    case Op::Move:
    case Op::Load:
    case Op::Jump:
    case Op::Car:
    case Op::Cdr:
    case Op::Cons:
    case Op::Singleton:
    case Op::AddImmediate:
    case Op::SubtractImmediate: return true;
    default: return is_test(at.op);
  }
}

}  // namespace

bool can_translate(const Code& code) {
  return code.unit != nullptr && code.frame_slots + spare_slots <= most_slots &&
         code.bytes <= most_code_bytes;
}

bool is_entry(const Instruction& poll) {
  const Site& site = poll.site();
  return site.code->variant.root == nullptr &&
         std::ranges::count(site.code->entries, site.offset) != 0;
}

bool reads_base(const Instruction& call) {
  if (call.op == Op::CallBuiltin) return false;
  return !info(call.op).has(Operand::Entry) || call.site().node->target != nullptr;
}

Outline::Outline(const Code& source) : code(source) {
  for (const Instruction* at = code.begin(); at != code.end(); at = at->next()) {
    instructions_.push_back(at);
  }
  targets_.resize(size());
  is_target_.resize(size() + 1);
  is_loop_head_.resize(size() + 1);
  for (Index i = 0; i < size(); ++i) {
    const Instruction& at = *instructions_[i];
    const OpInfo& row = info(at.op);
    if (at.op == Op::Poll) is_target_[i] = is_target_[i + 1] = true;
    if (!row.has(Operand::Target)) continue;
    Index target = index_of(at.plus(at.field<std::int32_t>(row.offsets[row.count - 1])));
    if (at.op == Op::Loop) is_loop_head_[target++] = true;
    // A test in code that nothing reaches may lead past the end.
    if (target < size()) is_target_[*(targets_[i] = target)] = true;
  }
  find_live_slots();
  preface_.resize(size());
  preface_[entry(0)] = true;
  if (code.entries.size() != 1 || !find_preface(entry(0) + 1, longest_preface)) preface_.clear();
}

Index Outline::index_of(const Instruction* at) const {
  return static_cast<Index>(std::ranges::lower_bound(instructions_, at, std::less()) -
                            instructions_.begin());
}

bool Outline::falls_through(Index index) const {
  const Op op = instructions_[index]->op;
  return op != Op::Jump && op != Op::Loop && op != Op::Return && index + 1 < size();
}

void Outline::find_live_slots() {
  const bool keeps_scopes = !has_private_frames(code);
  std::vector<Effect> effects;
  effects.reserve(size());
  for (const Instruction* at : instructions_) effects.push_back(effect_of(*at, keeps_scopes));
  live_.resize(size());
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (Index i = size(); i-- > 0;) {
      Slots live;
      if (falls_through(i)) live = live_[i + 1];
      if (const auto to = targets_[i]) live |= live_[*to - (instructions_[i]->op == Op::Loop)];
      live = (live & ~effects[i].writes) | effects[i].reads;
      has_changed |= std::exchange(live_[i], live) != live;
    }
  }
}

bool Outline::find_preface(Index index, int steps_left) {
  const Instruction& at = *instructions_[index];
  bool leads_to_return = at.op == Op::Return;
  if (steps_left > 0 && is_cheap_and_pure(at) &&
      (!info(at.op).has(Operand::Out) || slot_operand(at, 0) > code.unit->parameters.size())) {
    if (falls_through(index)) leads_to_return = find_preface(index + 1, steps_left - 1);
    if (const auto to = targets_[index]) leads_to_return |= find_preface(*to, steps_left - 1);
  }
  if (leads_to_return) preface_[index] = true;
  return leads_to_return;
}

}  // namespace fuda::native
