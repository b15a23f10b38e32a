// Bytecode, with the static maps that describe its frames.
//
// A frame holds nothing but values. What they are (which slots are live, which are variables and
// under what names, which `prog` or `catch` surrounds them) is in the chain of scopes of the site
// at which the frame stands. The collector, dynamic scope, non-local exits and the debugger all
// read it.

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "gc/pinned.h"
#include "vm/interp/instruction.h"

namespace fuda {

class Code;
class Unit;
struct Node;

using ScopeId = std::uint32_t;
inline constexpr ScopeId no_scope = 0;

struct Scope {
  enum class Kind : std::uint8_t {
    temporaries,  // `count` slots of values without names.
    variable,     // The slot holds the variable's value.
    cell,         // The slot holds the variable's cell, which is on the binding stack.
    closed,       // The slot holds the variable's cell, which a child may share. It is unobserved.
    catcher,      // The slot holds the tag, and the environment stack has an entry for it.
    fork,         // The slot is the mark of a parallel construct. The node is the branch that runs.
    cleanup,      // The clean-up of an `unwind-protect` runs, with `count` slots of its own.
    // These have no live slot.
    block,         // A `prog` or a `loop`.
    protector,     // The protected form of an `unwind-protect`.
    pending_call,  // The arguments of a call by name are being evaluated; the slot is its base.
  };

  Kind kind;
  ScopeId outer;
  Slot slot;
  std::uint32_t count;  // Of live slots.
  const Node* node;

  bool has_cell() const { return kind == Kind::cell || kind == Kind::closed; }
  bool is_variable() const { return kind == Kind::variable || has_cell(); }
};

// A place where a frame can stand while something else runs.
struct Site {
  // That of the Poll before a return in profiled code. Such a site has no twins.
  static constexpr std::uint32_t returning_role = ~std::uint32_t{0};

  Code* code;
  // The node and the role name the same site in every variant of a function's code.
  const Node* node;
  std::uint32_t role;
  ScopeId scope;
  Slot base;                     // The first slot that a frame above this one may use.
  std::uint32_t offset;          // Of the instruction.
  std::uint32_t retry;           // Where to start to run the instruction again, operands and all.
  bool inverted;                 // The instruction is a test that jumps when its builtin says no.
  mutable std::uint8_t met = 0;  // What operands the instruction has met (vm/native/feedback.h).
};

// Where control enters a frame from the side: the end of a block or a `catch`, a label, the
// clean-up of an `unwind-protect`, or the start of a macro's expansion.
struct Landing {
  const Node* node;
  ScopeId scope;
  Slot slot;  // For the value that arrives.
  std::uint32_t offset;
};

// Which of a function's possible codes this is. Variants that agree in `layout` keep each value in
// the same slot, so a running frame can move from one to another.
struct Variant {
  std::uint32_t expansions;    // So many of the function's macro calls are compiled in.
  std::uint32_t layout;        // The code around a call knows what only so many of them expand to.
  bool is_careful;             // Each call by name looks up its definition before its arguments.
  bool is_closed = false;      // Every variable is in a cell, so that other processes can share it.
  bool is_split = false;       // After each branch, it looks whether the construct has been split.
  const Node* root = nullptr;  // If not null, the code is that of this branch alone.
  bool operator==(const Variant&) const = default;
};

class Code final : public Pinned {
 public:
  Code(Unit* owner, Variant which);
  ~Code() override;

  // Visits all the code there is. The world is stopped.
  static void for_each(void (*visit)(const Code&));

  const Instruction* at(std::size_t offset) const {
    return reinterpret_cast<const Instruction*>(memory.get() + offset / sizeof(Word));
  }
  const Instruction* begin() const { return at(0); }
  const Instruction* end() const { return at(bytes); }

  const Landing& landing(const Node* node) const;
  // The site that corresponds to one of another variant.
  const Site& twin_of(const Site& other) const;

  // Makes every call that is linked to this code look for its successor.
  void retire() const;
  bool is_retired() const { return at(entries[0])->frame_bytes() == Instruction::retired_size; }

  void trace(gc::Visitor& visitor) override;

  Unit* const unit;
  const Variant variant;
  Slot frame_slots = 0;
  bool has_variables = false;      // Of the kind that other functions can see.
  bool has_entries = false;        // Its frames may have some on the binding or environment stack.
  std::unique_ptr<Word[]> memory;  // The instructions, then the sites.
  std::size_t bytes = 0;           // Of the instructions.
  std::span<const Site> sites;
  std::vector<Scope> scopes;
  std::vector<Landing> landings;       // Sorted by node.
  std::vector<std::uint32_t> entries;  // By the number of optional arguments given.

  // The native tier's notes, under the CompilerLock.
  mutable Pinned* module = nullptr;    // What has, or is about to have, this as native code.
  mutable std::uint32_t heat = 0;      // About how often its Polls have been passed.
  mutable bool is_translated = false;  // Some module has it, if only in line.

 private:
  std::size_t index_;  // In the list of all code.
};

// The scopes around a site, innermost first.
class ScopeChain {
 public:
  explicit ScopeChain(const Site& site, ScopeId stop = no_scope)
      : scopes_(site.code->scopes.data()), current_(site.scope), stop_(stop) {}

  ScopeChain begin() const { return *this; }
  ScopeId end() const { return stop_; }
  bool operator!=(ScopeId stop) const { return current_ != stop; }
  void operator++() { current_ = scopes_[current_].outer; }
  const Scope& operator*() const { return scopes_[current_]; }

 private:
  const Scope* scopes_;
  ScopeId current_;
  ScopeId stop_;
};

}  // namespace fuda
