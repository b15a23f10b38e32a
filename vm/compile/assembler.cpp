#include "vm/compile/assembler.h"

#include <algorithm>
#include <limits>
#include <memory>

#include "vm/compile/ir.h"
#include "vm/error.h"
#include "vm/interp/dispatch.h"
#include "vm/native/native.h"

namespace fuda {
namespace {

constexpr std::uint32_t unbound_label = std::numeric_limits<std::uint32_t>::max();
// Instruction::site_distance can span this many.
constexpr std::size_t max_words = std::size_t{1} << 24;
constexpr std::size_t site_words = sizeof(Site) / sizeof(Word);
static_assert(sizeof(Site) % sizeof(Word) == 0);

}  // namespace

Assembler::Assembler(Unit* unit, Variant variant) : code_(make_pinned<Code>(unit, variant)) {
  // Enough for most functions, which saves growing them bit by bit.
  words_.reserve(128);
  sites_.reserve(24);
  labels_.reserve(24);
  code_->scopes.reserve(16);
  code_->scopes.emplace_back();  // The one that `no_scope` stands for.
  use_slot(0);
}

void Assembler::emit(Op op, std::span<const Argument> arguments) {
  const OpInfo& row = info(op);
  if (words_.size() + sites_.size() * site_words + 2 * poll_bytes >= max_words) {
    fail(Fault::unsupported, nil(), "the function is too large to compile");
  }
  last_offset_ = offset();
  words_.resize(words_.size() + row.size / sizeof(Word));
  auto& instruction = *reinterpret_cast<Instruction*>(&words_[last_offset_ / sizeof(Word)]);
  instruction.op = op;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Operand kind = row.kinds[i];
    const Word bits = arguments[i].bits;
    if (kind >= Operand::Constant) {
      instruction.field<Word>(row.offsets[i]) = bits;
    } else {
      instruction.field<std::uint32_t>(row.offsets[i]) = static_cast<std::uint32_t>(bits);
    }
    if (kind == Operand::Out || kind == Operand::Base) use_slot(static_cast<Slot>(bits));
  }
  is_reachable_ = op != Op::Jump && op != Op::Loop && op != Op::Return;
}

void Assembler::add_site(const Site& site) {
  Site& added = sites_.emplace_back(site);
  added.code = code_;
  added.offset = last_offset_;
}

Label Assembler::make_label() {
  labels_.push_back(unbound_label);
  return static_cast<Label>(labels_.size() - 1);
}

void Assembler::bind(Label label) {
  labels_[static_cast<std::size_t>(label)] = offset();
  is_reachable_ = true;
}

bool Assembler::is_bound(Label label) const {
  return labels_[static_cast<std::size_t>(label)] != unbound_label;
}

ScopeId Assembler::add_scope(const Scope& scope) {
  code_->scopes.push_back(scope);
  return static_cast<ScopeId>(code_->scopes.size() - 1);
}

void Assembler::add_landing(const Node* node, ScopeId scope, Slot slot) {
  use_slot(slot);
  code_->landings.push_back({node, scope, slot, offset()});
  is_reachable_ = true;
}

void Assembler::add_entry() {
  code_->entries.push_back(offset());
  is_reachable_ = true;
}

void Assembler::resolve(const Instruction& instruction, std::uint32_t offset) const {
  const OpInfo& row = info(instruction.op);
  if (row.count == 0) return;
  // Each of these kinds is an instruction's last operand.
  const std::size_t at = row.offsets[row.count - 1];
  switch (row.kinds[row.count - 1]) {
    case Operand::Target:
      instruction.field<std::uint32_t>(at) = labels_[instruction.field<std::uint32_t>(at)] - offset;
      break;
    case Operand::Entry: instruction.field<const Instruction*>(at) = unlinked_entry(); break;
    case Operand::Size: instruction.field<Word>(at) = code_->frame_slots * sizeof(Value); break;
    default: break;
  }
}

Code* Assembler::finish() {
  const std::size_t words = words_.size() + sites_.size() * site_words;
  code_->memory = std::make_unique_for_overwrite<Word[]>(words);
  code_->bytes = offset();
  auto* const sites =
      reinterpret_cast<Site*>(std::copy(words_.begin(), words_.end(), &code_->memory[0]));
  code_->sites = {sites, std::uninitialized_copy(sites_.begin(), sites_.end(), sites)};
  for (const Site& site : code_->sites) {
    auto* const instruction = const_cast<Instruction*>(code_->at(site.offset));
    const Word distance = reinterpret_cast<Word>(&site) - reinterpret_cast<Word>(instruction);
    instruction->site_distance = distance / sizeof(Word) % max_words;
  }
  for (std::uint32_t at = 0; at < code_->bytes; at += info(code_->at(at)->op).size) {
    resolve(*code_->at(at), at);
  }
  std::sort(code_->landings.begin(), code_->landings.end(),
            [](const Landing& a, const Landing& b) { return std::less()(a.node, b.node); });
  code_->has_variables = std::ranges::any_of(code_->scopes, [](const Scope& scope) {
    return scope.is_variable() && !scope.node->is_private;
  });
  code_->has_entries = std::ranges::any_of(code_->scopes, [](const Scope& scope) {
    return scope.kind == Scope::Kind::cell || scope.kind == Scope::Kind::catcher;
  });
  choose_handlers(*code_);
  native::watch(*code_);
  code_->charge(words * sizeof(Word) + code_->scopes.capacity() * sizeof(Scope));
  return code_;
}

}  // namespace fuda
