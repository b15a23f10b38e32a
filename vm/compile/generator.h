// From IR to register bytecode.
//
// Slot 0 of a frame takes the result, the parameters follow, and the rest is used as a stack. A
// callee's frame starts at the first free slot, so arguments are computed where they will be read.
//
// Two rules hold throughout:
// - An expression writes its destination only as its last step, so the destination may be a
//   variable that the expression reads, or a slot that it uses for its own ends.
// - Where values lie while a frame waits depends on the IR and on Variant::layout alone. In
//   particular it does not depend on which variables are in cells, or on whether the code is
//   careful, so that a waiting frame can be moved to code that differs in those (mending.h).

#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "vm/compile/assembler.h"
#include "vm/compile/ir.h"
#include "vm/compile/unit.h"

namespace fuda {

Code* generate(Unit& unit, Variant variant);

class Generator {
 public:
  Generator(Unit& unit, Variant variant);
  Code* generate();

 private:
  // What becomes of an expression's value.
  struct Destination {
    enum class Kind : std::uint8_t {
      nowhere,
      slot,
      caller,  // The function returns it.
      tail,    // The same, where a call may reuse the frame.
    };
    Kind kind;
    Slot slot = 0;

    bool is_nowhere() const { return kind == Kind::nowhere; }
    bool returns() const { return kind >= Kind::caller; }
  };
  static Destination nowhere() { return {Destination::Kind::nowhere}; }
  static Destination into(Slot slot) { return {Destination::Kind::slot, slot}; }

  // The destination inside a `let` or a block. UtiLisp's callees can see those, so they end a tail.
  Destination inside(Destination destination) const {
    return destination.returns() && !is_pailisp_ ? Destination{Destination::Kind::caller}
                                                 : destination;
  }

  // What is live, and the first free slot.
  struct State {
    ScopeId scope = no_scope;
    Slot top = 1;
  };

  // Where `go` and `leave` jump to.
  struct Exit {
    Label label;
    ScopeId scope;
    Destination destination;
  };

  // Code that is kept out of the straight path.
  struct Postponed {
    Label label;
    const Node* node;
    Destination destination;
    State state;
  };

  // An instruction's inputs, and what its site needs to know of them.
  struct Inputs {
    std::array<Slot, max_operands> slots;
    State state;
    std::uint32_t retry;
  };

  // A parallel construct that is being generated.
  struct Fork {
    const Node& node;
    State outside;
    bool is_mapped;
    Label join;
    Label done;
  };

  // The sites of one node.
  static constexpr std::uint32_t main_role = 0;
  static constexpr std::uint32_t fallback_role = 1;
  static constexpr std::uint32_t before_call_role = 2;
  static constexpr std::uint32_t after_call_role = 3;
  static constexpr std::uint32_t test_role = 4;
  static constexpr std::uint32_t first_entry_role = 5;

  // generator.cpp: functions, values and variables.
  void generate_function();
  void emit_postponed();
  void enter(std::uint32_t given);
  void emit(const Node& node, Destination destination);
  void effects(std::span<Node* const> nodes);
  void sampled_return(Slot slot);
  Slot result_slot(Destination destination) const;
  void deliver(Slot slot, Destination destination);
  void constant(Value value, Destination destination);
  void variable(const Node& node, Destination destination);
  void closure(const Node& node, Destination destination);
  void recapture(const Node& node);
  void let(const Node& node, Destination destination);
  void bind_variables(const Node& node);
  void assignment(const Node& node, Destination destination);
  Slot assign_all(std::span<const Node* const> places, std::span<Node* const> values);
  void store(const Node& place, Slot source);
  Slot push(const Node& node);
  void open_scope(Scope::Kind kind, const Node* node, Slot slot, std::uint32_t count);
  void declare_all(std::span<Node* const> variables, Slot first, std::uint32_t role);
  void site(const Node& node, State state, std::uint32_t role = main_role);
  const Node& resolved(const Node& node) const;
  bool is_simple(const Node& node) const;
  bool is_simple(const Node& node, int& budget) const;
  bool is_in_cell(const Node& variable) const;
  std::optional<Slot> slot_of(const Node& node) const;

  // generate_control.cpp: tests, blocks and exits.
  void branch(const Node& node, Label label, bool when);
  void branch_on_choice(const Node& node, Label label, bool when);
  void branch_on_conjunction(const Node& node, Label label, bool when);
  Slot test_value(const Node& node, Label label, bool when);
  void truth(const Node& node, Destination destination);
  void choice(const Node& node, Destination destination);
  void bare_test(const Node& test, Destination destination, Label done);
  bool try_side_exit(const Node& test, const Node& consequent, Destination destination);
  void conjunction(const Node& node, Destination destination);
  void block(const Node& node, Destination destination);
  void statements(const Node& prog);
  void go(const Node& node);
  void leave(const Node& node);
  void unwind(const Node& exit);
  void catcher(const Node& node, Destination destination);
  void protector(const Node& node, Destination destination);
  void jump(Label label);
  void poll(const Node& node, Label label, std::uint32_t role = main_role);
  void land(const Node& node, Destination destination);
  void leave_scopes(ScopeId outer);
  bool crosses(Scope::Kind kind, ScopeId outer) const;

  // generate_calls.cpp: calls and primitives.
  void call(const Node& node, Destination destination);
  void careful_call(const Node& node);
  void arguments(std::span<Node* const> operands);
  void sample_before_call(const Node& node);
  void sample_after_call(const Node& node);
  bool is_self_call(const Node& node) const;
  void self_call(const Node& node);
  void indirect_call(const Node& node, Destination destination);
  void call_through_base(const Node& node, std::uint32_t count, Destination destination);
  void runtime_call(const Node& node, Symbol name, std::uint32_t count,
                    std::uint32_t role = main_role);
  const Node* expansion(const Node& deferred);
  void deferred(const Node& node, Destination destination);
  void primitive(const Node& node, Destination destination);
  void primitive_test(const Node& node, Label label, bool when);
  Inputs gather(std::span<Node* const> operands);
  Op choose_form(const Node& node, std::span<Node* const>& registers) const;
  void operation(const Node& node, Op op, const Inputs& inputs, Assembler::Argument output,
                 bool inverted = false);

  // generate_forks.cpp: the parallel constructs.
  Slot fork(const Node& node);
  void branches(const Fork& fork);
  void enter_fork(const Fork& fork, const Node& part);
  void branch_in_line(const Fork& fork, const Node& branch);
  void branch_value(const Node& branch);
  void join(const Fork& fork);
  void stolen_continuation(const Fork& fork);
  void note_surroundings(const Node& fork);
  void generate_root(const Node& branch);

  Unit& unit_;
  const Variant variant_;
  const bool is_pailisp_;
  const bool is_sampled_;  // It has the Polls of sampling.h.
  const Value true_;
  const Value false_;
  const Op jump_if_false_;
  Assembler out_;
  State state_;
  const Node* emitting_ = nullptr;
  std::vector<Exit> exits_;
  std::vector<Postponed> postponed_;
  std::vector<std::function<void()>> asides_;  // Likewise, but they have no nodes of their own.
  Label restart_{};                            // The entry that takes all the parameters.
};

}  // namespace fuda
