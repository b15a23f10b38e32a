// The shape of one Code: its instructions by number, where control joins, and which slots are live.

#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "vm/interp/code.h"

namespace fuda::native {

// Of a routine, with those of the functions that are in line in it.
inline constexpr Slot most_slots = 256;
// Past the end of a frame, for a last argument and for a constant operand.
inline constexpr Slot spare_slots = 2;
using Slots = std::bitset<most_slots>;

using Index = std::uint32_t;

// Whether the code is small enough to be translated.
bool can_translate(const Code& code);

// Whether calls start at the Poll, so that its frame holds nothing but arguments.
bool is_entry(const Instruction& poll);

// Whether the call reads its base slot: a function, or the closure of a known one.
bool reads_base(const Instruction& call);

// The operand with this number, if it is a slot.
inline Slot slot_operand(const Instruction& at, std::size_t number) {
  return at.field<Slot>(info(at.op).offsets[number]);
}

class Outline {
 public:
  explicit Outline(const Code& source);

  Index size() const { return static_cast<Index>(instructions_.size()); }
  const Instruction& operator[](Index index) const { return *instructions_[index]; }
  Index index_of(const Instruction* at) const;
  // The Poll for a call with so many optional arguments.
  Index entry(std::uint32_t optionals) const { return index_of(code.at(code.entries[optionals])); }

  // Where the instruction may jump to. A Loop goes past its Poll.
  std::optional<Index> target(Index index) const { return targets_[index]; }
  bool is_target(Index index) const { return is_target_[index]; }
  bool is_loop_head(Index poll) const { return is_loop_head_[poll]; }

  // Before the instruction. A variable that a callee or the debugger can see is always live.
  const Slots& live(Index index) const { return live_[index]; }

  // The instructions on the ways from the first entry to a Return that are short, have no effect
  // and leave the parameters alone: a recursion's base cases. Empty if there are none.
  const std::vector<bool>& preface() const { return preface_; }

  const Code& code;

 private:
  bool falls_through(Index index) const;
  void find_live_slots();
  bool find_preface(Index index, int steps_left);

  std::vector<const Instruction*> instructions_;
  std::vector<std::optional<Index>> targets_;
  std::vector<bool> is_target_;
  std::vector<bool> is_loop_head_;
  std::vector<Slots> live_;
  std::vector<bool> preface_;
};

}  // namespace fuda::native
