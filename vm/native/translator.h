// Writes the C for one routine.
//
// It walks the bytecode in order, with a Fact for each slot, and into the callees that it puts in
// line. Where paths meet it keeps what holds on all of them. It walks in silence until that
// changes no more, and then once more to write the text.
//
//   translator.cpp          the walk, jumps and exits     translate_slots.cpp    facts and boxing
//   translate_calls.cpp     calls and inlining            translate_numbers.cpp  arithmetic
//   translate_builtins.cpp  calls of builtins             translate_data.cpp     all the rest

#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "vm/native/facts.h"
#include "vm/native/translation.h"

namespace fuda {
class Builtin;
}

namespace fuda::native {

class Translator {
 public:
  Translator(Translation& translation, Routine routine);

  std::string translate(std::size_t number);

 private:
  // Types that slots are checked for on the way into a loop, so that they need not be inside it.
  using Guesses = std::map<Slot, Types>;

  // The routine's own frame, or that of one call that is in line.
  struct Activation {
    const Outline* outline;
    std::uint32_t first_label;
    Slot first = 0;
    std::vector<Exit::Frame> below = {};
    Activation* host = nullptr;    // What it is in line in.
    Activation* caller = nullptr;  // Where it returns to; null for the routine's own caller.
    Index call = 0;                // The caller's instruction.
    bool is_preface = false;       // Only the base cases are in line.

    Index cursor = 0;
    // At each instruction that is jumped to. The last is for the call that follows a preface.
    std::vector<std::optional<Facts>> states = {};
    std::map<Index, std::vector<Types>> turning = {};  // What comes back to each loop's head.
    std::map<Index, Guesses> guesses = {};
    std::map<std::pair<Index, const Code*>, Activation*> callees = {};  // Null if not in line.
  };

  // translator.cpp
  Activation& make_activation(const Outline& outline);
  void pass();
  void enter_directly();
  void enter_at_polls();
  bool add_guesses();
  void walk(Activation& activation);
  void instruction();
  void poll();
  void check_limits(Index poll);
  void enter_loop(Index poll);
  void loop();
  void return_value();
  void jump(Activation& activation, Index index);
  void arrive(Index index);
  // Jumps if the truth of the condition is `when`. Its holding shows that the slot has one of the
  // types, and if `is_exact`, its failing shows that it has none.
  struct Lesson {
    Slot slot = 0;
    Types types = type::any;
    bool is_exact = false;
  };
  void branch(const char* condition, std::span<const Term> terms, bool when, Lesson lesson);
  // The label of an exit that leaves the present instruction to the interpreter.
  Term exit(const Site* guess = nullptr);
  Term exit_at(Index index, Slot end, const Site* guess);
  void leave_if(const char* condition, std::initializer_list<Term> terms,
                const Site* guess = nullptr);
  void leave_here();

  const Outline& outline() const { return *active_->outline; }
  Index index() const { return active_->cursor; }
  const Instruction& at() const { return outline()[index()]; }
  static std::uint32_t joined_id(const Activation& activation, Index index, Slot slot);

  // translate_slots.cpp
  // The slot of the operand with this number. A constant is loaded into a spare one.
  Slot operand(std::size_t number);
  // These box or unbox the slot's value if need be. The second is for a known flonum.
  Term word(Slot slot);
  Term real(Slot slot);
  Fact& define(Slot slot, Types types);
  void define_real(Slot slot);
  void load(Slot slot, Value value);
  void load_literal();
  void load_computed(Slot slot, Value value, Value holder, std::size_t field);
  void copy(Slot to, Slot from);
  void refine(Slot slot, Types types);
  void require(Slot slot, Types types, const Site* guess = nullptr);
  void require_cons(Slot slot);
  void touch(Slot slot);
  void take_room(std::size_t bytes);

  // translate_calls.cpp
  void call();
  bool call_known(const Code& code, Slot base, std::uint32_t count);
  void gather_rest(Slot first, Slot end);
  Activation* plan_inlining(const Code& code, Slot base, std::uint32_t count);
  void call_in_line(Activation& callee, std::uint32_t entry, Slot base, std::uint32_t count);
  void call_routine(const Code& code, std::uint32_t entry, Slot base, std::uint32_t count);
  void call_through(const char* routine, Term callee, Slot base, std::uint32_t count);
  void write_arguments(Slot base, std::uint32_t count);
  void pass_arguments(Term callee, Slot base, std::uint32_t count);
  void finish_call(Slot base, Types result = type::any);
  bool is_last_call() const { return is_tail_call(at().op) && active_->caller == nullptr; }

  // translate_builtins.cpp
  void call_builtin();
  bool construct(const Builtin& builtin, Slot base, std::uint32_t count);
  bool call_on_reals(const Builtin& builtin, Slot base, std::uint32_t count);

  // translate_numbers.cpp
  void arithmetic();
  void on_fixnums(const char* pattern, Slot a, Slot b);
  void on_reals(const char* pattern, Slot a, Slot b);
  void on_anything(const char* on_fixnums, const char* on_reals, Slot a, Slot b);
  Term as_real(Slot slot, bool may_be_fixnum, const char* variable);
  void fall_back(std::span<const Term> inputs);

  // translate_data.cpp
  void operation();
  void free_variable();
  void make_closure();
  void load_captured();
  void fetch();
  void test();
  void test_sameness(Op op, Slot a, Slot b);
  void decide(bool jumps);

  Translation& translation_;
  const Routine routine_;
  const bool counts_every_poll_;

  std::deque<Activation> activations_;
  std::uint32_t labels_ = 0;
  std::size_t inlined_instructions_ = 0;
  Slot slot_count_ = 0;
  bool makes_calls_ = false;
  std::map<std::uint32_t, Types> demands_;  // What each value has been checked for, by its id.

  CText out_;
  CText exits_;
  Activation* active_ = nullptr;
  Facts facts_;
  bool is_reachable_ = false;
  bool must_repeat_ = false;
  std::size_t room_ = 0;  // The bytes that are known to be free at the allocation pointer.
};

}  // namespace fuda::native
