// From a lambda expression of the tree to the shared IR. It takes the global variables as they are
// now, and is done again when one that it relied on is redefined.

#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "vm/compile/pailisp/tree.h"

namespace fuda::pailisp {

using Nodes = std::vector<Node*>;
using Arguments = std::span<Expr* const>;

class Lowering {
 public:
  Lowering(Unit& unit, Tree& tree) : unit_(unit), tree_(tree) {}

  void lower_function(const Lambda& lambda);

  // What follows is for the open-coded procedures.

  Node* lower(const Expr& expression);
  Nodes lower_all(Arguments expressions);
  // The body of the lambda expression, in place, with these values for its parameters.
  Node* in_place(const Lambda& lambda, const Nodes& values);
  // The same for one whose parameter is only ever called, and leaves the body with its argument.
  Node* with_escape(const Lambda& lambda);

  Node* make(NodeKind kind, const Nodes& operands = {});
  Node* constant(Value value);
  Node* truth(bool value) { return constant(constants::truth(value)); }
  // Evaluates the node for its effect, and gives the unspecified value.
  Node* command(Node* node);
  // The node, for a place that drops its value.
  static Node* for_effect(Node* node);
  // An instruction that stands for the builtin, which takes all the operands.
  Node* primitive(Op op, Value builtin, const Nodes& operands);
  Node* call(Value callee, const Nodes& arguments);
  Node* temporary(Node* initial);
  Node* reference(Node* variable);
  // A node that can be copied to read the value again. Adds to `variables` what that takes.
  Node* share(Node* value, Nodes& variables);
  Node* copy(const Node& shared);
  Node* let(Nodes variables, Node* body);

  // A loop is a label, a body that may go back to it, and variables that change when it does.
  Node* make_label();
  Node* repeat(Node* label, const Nodes& variables, const Nodes& values);
  Node* loop(Node* label, Node* body);

 private:
  struct Loop {
    Node* label;
    Nodes variables;
  };

  // The procedure whose body is being put in line, and the origin that stands for its call.
  struct Inlined {
    const Lambda* lambda;
    const Origin* mark;
  };

  const Origin* placed(const Origin* origin);
  Node* lower_here(const Expr& expression);
  Node* content_of(const Variable& variable);
  Node* value_of(const Variable& variable);
  Node* store(const Variable& variable, Node* value);
  Node* global(Symbol variable);
  void bind(const Variable& variable, Node* value, Nodes& variables);
  Node* body_of(const Lambda& lambda, const Nodes& parameters);
  Node* block(const Expr& expression);
  Node* fork(const Expr& expression);
  void make_closures(std::span<Variable* const> group, Nodes& variables, Nodes& effects);
  Node* closure(Lambda& lambda);
  Node* application(const Expr& expression);
  Node* local_call(const Variable& callee, Arguments arguments);
  Node* inline_call(const Lambda& lambda, Arguments arguments);
  Node* loop_call(const Lambda& lambda, Arguments arguments);
  Node* global_call(Symbol callee, Arguments arguments);
  Node* after(Nodes& effects, Node* value);
  Node* leaving(Node* node, Node* prog);

  Unit& unit_;
  Tree& tree_;
  const Origin* origin_ = nullptr;
  Inlined inlined_{};
  // For each variable, a node to copy for what it holds: its value, or else its box.
  std::unordered_map<const Variable*, const Node*> contents_;
  std::unordered_map<const Lambda*, Loop> loops_;       // Those around the present expression.
  std::unordered_map<const Variable*, Node*> escapes_;  // The progs that they leave.
};

// IR for a call of one of Fuda's own procedures that needs no call, or else null.
Node* open_code(Lowering& lowering, Value procedure, Arguments arguments);

}  // namespace fuda::pailisp
