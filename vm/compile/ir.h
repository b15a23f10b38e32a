// The intermediate representation: a tree with every name resolved and every derived form spelled
// out. A front end builds it, and each variant of a function's code is generated from it.

#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "gc/symbol.h"
#include "vm/interp/opcodes.h"

namespace fuda {

// A compound form of the source. Errors take their place and their line from the chain of these.
struct Origin {
  Value form;
  const Origin* outer;
};

enum class NodeKind : std::uint8_t {
  constant,     // `value`.
  variable,     // Declares the name `value`. Its operand, if any, is the initial value.
  local,        // The variable `target`.
  free,         // The variable named `value`, whoever binds it.
  assignment,   // Operands: a local or free, its value, and so on. Assigns after evaluating all.
  sequence,     // Operands: forms, at least one.
  choice,       // Operands: a test, its consequent (null for the test's own value), and so on.
  conjunction,  // Operands: forms, at least one.
  negation,     // Operand: a form.
  let,          // Operands: variables, then the body. Binds after evaluating all.
  lets,         // The same, binding each in turn.
  prog,         // Operands: statements and labels.
  loop,         // Operands: statements.
  label,        // The tag `value` of the prog `target`.
  go,           // To the label `target`.
  leave,        // The prog or loop `target`, with the operand's value.
  catcher,      // Operands: the tag, the body.
  protector,    // Operands: the protected form, the clean-up.
  call,         // Of `value`, a symbol or a procedure. Operands: the arguments. If `value` is a
                // function that captures variables, `target` gives the closure.
  funcall,      // Operands: the function, the arguments.
  apply,        // Operands: the function, the list of arguments.
  primitive,    // The instruction `op`, standing for the builtin `value`. Operands: its inputs.
  closure,      // Of the function `value`. Operands: what it captures.
  captured,     // Number `number` of what the running closure has captured.
  recapture,    // Operands: a closure just made, and a new value for its number `number`.
  deferred,     // A form that is compiled once it is reached, to `target`; `value` is its source.
  fork,         // A parallel construct. Operands: branches, of which the first `number` cannot be
         // stolen. With the rule `all`, it is the `target` of the `let` that takes the values.
  branch,  // Number `number` of the fork `target`. Operand: a form.
};

// What a parallel construct makes of the values of its branches.
enum class Rule : std::uint8_t {
  all,       // It needs them all.
  any,       // The first true one to arrive.
  every,     // The first false one to arrive, or else the last.
  leftmost,  // The leftmost true one.
  choice,    // The second if the first is true, or else the third.
  // These have one branch, and do not wait for it.
  future,
  promise,   // Its branch need not run until it is touched.
  in_place,  // The body of a future that its toucher runs.
};

constexpr bool is_future(Rule rule) { return rule >= Rule::future; }

struct Node {
  NodeKind kind;
  Op op = Op::Halt;
  Rule rule = Rule::all;
  bool is_private = false;     // A variable, prog or loop that no other function can see.
  bool takes_flonums = false;  // A primitive whose builtin is generic arithmetic.
  bool is_passed = false;      // A label whose place the front end has gone by.
  bool is_loop_head = false;   // A label that a later statement may go to.
  // Of a primitive: how many operands its builtin takes. Of a deferred form: which of the
  // function's expansions it is, from 1.
  std::uint32_t number = 0;
  std::uint32_t depth = 0;  // Of a deferred form: how many forms are around it.
  Value value;
  Node* target = nullptr;
  std::span<Node*> operands;
  const Origin* origin = nullptr;
  // Of a variable, prog, loop, branch or deferred form: the innermost of the first four around it.
  Node* environment = nullptr;

  // The generator's own notes: where it has put a variable, and what it knows of a block or label.
  mutable std::uint32_t slot = 0;
  mutable std::uint32_t exit = 0;

  Symbol name() const { return value.as<Symbol>(); }
  bool is_visible_variable(Symbol symbol) const { return !is_private && value == symbol; }
  // The label with this tag, if the node is a prog that has one.
  Node* label_for(Value tag) const {
    if (kind != NodeKind::prog) return nullptr;
    for (Node* statement : operands) {
      if (statement != nullptr && statement->kind == NodeKind::label && statement->value == tag) {
        return statement;
      }
    }
    return nullptr;
  }
  // Whether a variable lives in a cell.
  bool is_observed() const { return !is_private && name()->binding > 0; }
};

// Whether the truth of the branch's value matters to its construct.
inline bool is_tested(const Node& branch) {
  const Rule rule = branch.target->rule;
  return rule == Rule::choice ? branch.number == 0 : rule != Rule::all && !is_future(rule);
}

// The order of the branches of a call with `stealable` arguments, as indices: the others come
// first.
template <class Arguments, class IsKept>
std::vector<std::size_t> kept_first(const Arguments& arguments, IsKept is_kept) {
  std::vector<std::size_t> order(arguments.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(),
                        [&](std::size_t i) { return is_kept(arguments[i]); });
  return order;
}

}  // namespace fuda
