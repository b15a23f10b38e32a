// Lays out instructions, sites and landings as one Code object.

#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

#include "vm/interp/code.h"

namespace fuda {

enum class Label : std::uint32_t {};

class Assembler {
 public:
  // Anything that an operand can be. The opcode's row says how it is stored.
  struct Argument {
    // NOLINTBEGIN(google-explicit-constructor)
    Argument(std::uint32_t number) : bits(number) {}
    Argument(Value value) : bits(value.bits()) {}
    Argument(Label label) : bits(static_cast<Word>(label)) {}
    // NOLINTEND(google-explicit-constructor)
    Word bits;
  };

  Assembler(Unit* unit, Variant variant);

  std::uint32_t offset() const { return static_cast<std::uint32_t>(words_.size() * sizeof(Word)); }
  std::uint32_t last_offset() const { return last_offset_; }
  // Whether control can fall into the next instruction.
  bool is_reachable() const { return is_reachable_; }

  // Operands of the kinds Entry, Size, Gate and Padding are left out.
  void emit(Op op, std::span<const Argument> arguments);
  void emit(Op op, std::initializer_list<Argument> arguments = {}) {
    emit(op, std::span(arguments.begin(), arguments.size()));
  }
  // Gives the instruction just emitted a site; its code and offset are filled in.
  void add_site(const Site& site);

  Label make_label();
  void bind(Label label);
  bool is_bound(Label label) const;

  ScopeId add_scope(const Scope& scope);
  const Scope& scope(ScopeId id) const { return code_->scopes[id]; }
  // These stand at the next instruction.
  void add_landing(const Node* node, ScopeId scope, Slot slot);
  void add_entry();

  void use_slot(Slot slot) { code_->frame_slots = std::max(code_->frame_slots, slot + 1); }

  Code* finish();

 private:
  void resolve(const Instruction& instruction, std::uint32_t offset) const;

  Code* code_;
  std::vector<Word> words_;
  std::vector<Site> sites_;
  std::vector<std::uint32_t> labels_;
  std::uint32_t last_offset_ = 0;
  bool is_reachable_ = true;
};

}  // namespace fuda
