// UtiLisp's front end: from a form to IR.
//
// It runs no Lisp code. A macro call, like a call of a name that is not yet defined, becomes a
// deferred node, which is analysed when the program reaches it (deferred.h). A malformed form
// becomes code that signals the error, since a branch that is never taken may hold anything.

#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "vm/compile/ir.h"
#include "vm/compile/unit.h"
#include "vm/error.h"
#include "vm/symbols.h"

namespace fuda {

using Nodes = std::vector<Node*>;

class Analyzer {
 public:
  // `depth` is how many forms are around what it will analyse.
  explicit Analyzer(Unit& unit, std::uint32_t depth = 0);

  // Fills in the unit from its function's source.
  void analyze_function();
  // Gives a deferred node the form that it turned out to mean.
  void analyze_expansion(Node& deferred, Value expansion);

  // What follows is for the special forms and the open-coded functions.

  Node* form(Value source);
  Nodes forms(Value sources);
  Node* body(Value sources) { return sequence(forms(sources)); }

  Node* make(NodeKind kind, std::span<Node* const> operands = {});
  Node* make(NodeKind kind, std::initializer_list<Node*> operands) {
    return make(kind, std::span(operands.begin(), operands.size()));
  }
  Node* constant(Value value);
  // The constant nil if there are no nodes.
  Node* sequence(std::span<Node* const> nodes);
  Node* sequence(std::initializer_list<Node*> nodes) {
    return sequence(std::span(nodes.begin(), nodes.size()));
  }
  // A call of Fuda's own definition of the name.
  Node* call(Symbol name, std::initializer_list<Node*> arguments);
  // An instruction that stands for Fuda's own definition of the name.
  Node* primitive(Op op, Symbol name, std::initializer_list<Node*> operands);
  // A call by name of the procedure that the name has now.
  Node* function_call(Symbol name, Procedure procedure, Value arguments);
  Node* failure(const LispError& error);
  Node* fork(Rule rule, std::span<Node* const> branches, std::size_t kept = 0) {
    return unit_.make_fork(rule, branches, kept, origin_);
  }

  // A variable that is in no scope yet.
  Node* variable(Value name, Node* initial);
  // A variable without a name.
  Node* temporary(Node* initial);
  Node* reference(Node* variable);
  // The local or free variable that the name means here, as something to assign to.
  Node* place(Value name);
  Node* assign(Node* place, Node* value) { return make(NodeKind::assignment, {place, value}); }
  // Brings the variables into scope, and makes a `let` or a `lets` of them around what `inner`
  // gives.
  template <class Inner>
  Node* bind(NodeKind kind, Nodes variables, Inner inner) {
    for (Node* variable : variables) enter(variable);
    variables.push_back(inner());
    return make(kind, variables);
  }

  Node* block(NodeKind kind);
  void set_operands(Node& node, std::span<Node* const> operands) {
    node.operands = unit_.copy(operands);
  }
  Node* leave(Node* block, Node* value);
  // The innermost `prog` or `loop` around here and within the same branch, or null.
  Node* innermost(NodeKind kind) const;
  Node* environment() const { return environment_; }

  // A variable or block stays in scope until the current form ends, or a Nesting does.
  void enter(Node* node) { node->environment = std::exchange(environment_, node); }

  class Nesting {
   public:
    explicit Nesting(Analyzer& analyzer)
        : analyzer_(analyzer), environment_(analyzer.environment_), origin_(analyzer.origin_) {
      ++analyzer.depth_;
    }
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() {
      --analyzer_.depth_;
      analyzer_.environment_ = environment_;
      analyzer_.origin_ = origin_;
    }

   private:
    Analyzer& analyzer_;
    Node* environment_;
    const Origin* origin_;
  };

  bool is_library() const { return is_library_; }
  // Whether the name has Fuda's own definition. If so, the code now relies on that.
  bool relies_on_original(Symbol name);

 private:
  Node* variable_reference(Symbol name);
  Node* compound(Cons source);
  Node* named_operator(Symbol name, Cons source);
  bool is_too_deep() const;
  Node* nested_form(Value source);
  Node* defer(Cons source);
  void analyze_parameters(Value list);
  void rely_on_definition(Symbol name);

  Unit& unit_;
  const bool is_library_;
  Node* environment_ = nullptr;
  const Origin* origin_ = nullptr;
  std::uint32_t depth_;
  const std::uint32_t depth_limit_;
};

// The elements of a form's list, up to its first atom. Signals an error if their number is wrong.
std::vector<Value> parts(Value list, std::size_t least = 0, std::size_t most = Arity::unlimited);
// The same check for an argument that must be a cons.
Cons require_cons(Value value, const char* expected);
// The variable and the form of a binding of `let`.
std::pair<Value, Value> let_binding(Value binding);

struct SpecialForm {
  const char* name;
  const char* usage;
  const char* help;
  Node* (*analyze)(Analyzer& analyzer, Value arguments);
};

void define_special_forms();
// The special form that a symbol's definition stands for, or null.
const SpecialForm* special_form(Value definition);

// Adds a test and a consequent to `choice` for each clause; a malformed one fails when reached.
template <class AddClause>
void add_clauses(Analyzer& a, Value clauses, Nodes& choice, AddClause add) {
  for (const Value clause : parts(clauses)) {
    if (!clause.is<Cons>()) {
      choice.push_back(a.failure({Fault::argument_type, clause, "expected a clause, got {}"}));
      choice.push_back(nullptr);
      return;
    }
    add(clause.as<Cons>().car(), clause.as<Cons>().cdr());
  }
}

std::span<const SpecialForm> parallel_forms();
// IR for a call that has `stealable` arguments, or else null.
Node* call_with_stealable(Analyzer& analyzer, Symbol name, Procedure procedure, Value arguments);

Node* analyze_selectq(Analyzer& analyzer, Value arguments);
Node* analyze_match(Analyzer& analyzer, Value arguments);

// A form that evaluates `forms` in a critical region.
Value region_form(Value forms);

// Call it when every builtin and library function is defined.
void define_open_coding();
// IR for a call of Fuda's own definition of `name` that needs no call, or else null.
Node* open_code(Analyzer& analyzer, Symbol name, Value arguments);
// The same for a call whose operator is a lambda expression.
Node* open_code_lambda(Analyzer& analyzer, Cons lambda, Value arguments);

}  // namespace fuda
