// Expanded code: a few kinds of expression, with every name resolved. Unlike the IR, it does not
// depend on what any global variable holds, so it is made once.

#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "vm/compile/function.h"
#include "vm/compile/ir.h"

namespace fuda::pailisp {

struct Expr;
struct Lambda;

// The value of an optional parameter that was not given, and of a box before its initialisation.
inline constexpr Value absent = marker::unbound;

struct Variable {
  Value name;
  bool is_assigned = false;
  bool is_early = false;  // Something may refer to it before it is initialised.

  // What `find_closures` adds, if the variable always has this value.
  Lambda* procedure = nullptr;
  const Expr* constant = nullptr;

  // Continuations copy frames, so a variable that changes cannot be in one.
  bool is_boxed() const { return is_assigned || is_early; }
};

enum class ExprKind : std::uint8_t {
  constant,     // `value`.
  local,        // `variable`.
  global,       // The variable `value`.
  set_local,    // Operand: the value for `variable`.
  set_global,   // Operand: the value for the variable `value`.
  choice,       // Operands: a test, its consequent (null for the test's own value), and so on.
  conjunction,  // Operands: forms, at least two.
  lambda,       // `lambda`.
  call,         // Operands: the procedure, the arguments.
  block,        // As `letrec*`. Operands: a value for each of `variables`, then the body. A null
                // variable drops its value.
  fork,         // Operands: branches, of which the first `value` cannot be stolen. With the rule
                // `all`, their values go to `variables`, and the body follows.
  stealable,    // Operand: a form. In a call it makes a fork, and elsewhere it means nothing.
};

struct Expr {
  ExprKind kind;
  const Origin* origin;
  Rule rule = Rule::all;
  Value value{};
  Variable* variable = nullptr;
  Lambda* lambda = nullptr;
  std::vector<Expr*> operands{};
  std::vector<Variable*> variables{};
};

struct Lambda {
  enum class Shape : std::uint8_t {
    closure,   // It captures what it needs.
    constant,  // It needs nothing.
    lifted,    // It is only ever called by name, and each call passes what it needs.
    loop,      // Its code stands at its one call from outside. Its calls of itself are jumps.
  };

  Value name;
  const Origin* origin;
  std::vector<Variable*>
      parameters{};  // The optional ones follow the required, and the rest is last.
  Arity arity{};
  Expr* body = nullptr;

  // What `find_closures` adds.
  Shape shape = Shape::closure;
  Variable* self = nullptr;        // The variable whose `procedure` it is.
  std::vector<Variable*> free{};   // The variables from outside that its text mentions.
  std::vector<Variable*> needs{};  // Those that its code reads, or hands to other procedures.

  Function* function = nullptr;  // Made when first wanted.

  bool takes_exactly(std::size_t count) const { return arity.min == count && arity.max == count; }
};

// Owns all that one run of the expander has made.
class Tree final : public Pinned {
 public:
  explicit Tree(bool of_library) : Pinned(Kind::internal), is_library(of_library) {}

  template <class T>
  T* add(std::deque<T> Tree::*list, T item) {
    gc::require_room(bytes_ += 2 * sizeof(T));
    charge(2 * sizeof(T));
    return &(this->*list).emplace_back(std::move(item));
  }

  void trace(gc::Visitor& visitor) override {
    for (Expr& expression : expressions) visitor.visit(expression.value);
    for (Variable& variable : variables) visitor.visit(variable.name);
    for (Origin& origin : origins) visitor.visit(origin.form);
    for (Lambda& lambda : lambdas) {
      visitor.visit(lambda.name);
      visitor.visit(lambda.function);
    }
  }

  const bool is_library;  // It is Fuda's own code.
  std::deque<Expr> expressions;
  std::deque<Variable> variables;
  std::deque<Lambda> lambdas;
  std::deque<Origin> origins;

 private:
  std::size_t bytes_ = 0;
};

// Signals an error at the innermost of these forms that has a position.
[[noreturn]] void syntax_error(const Origin* origin, Value culprit, std::string_view cause);

// Counts a level of the front end's recursion, and refuses code that would overflow the C stack.
class Level {
 public:
  static constexpr std::uint32_t limit = 2000;

  explicit Level(const Origin* origin);
  Level(const Level&) = delete;
  Level& operator=(const Level&) = delete;
  ~Level() { --depth_; }

 private:
  static inline constinit thread_local std::uint32_t depth_ = 0;
};

// Decides the shape of a lambda expression that is not inside any other, and of all those in it.
void find_closures(Lambda& outermost);

// A procedure written in Scheme.
class SchemeFunction : public Function {
 public:
  SchemeFunction(Source kind, Value name, Tree* tree, Lambda* lambda)
      : Function(kind, name, nil(), Dialect::pailisp), tree_(tree), lambda_(lambda) {}

  // The function that the lambda expression stands for, or that its closures share.
  static Procedure of(Tree& tree, Lambda& lambda);

  virtual const Lambda& lambda() { return *lambda_; }
  Tree& tree() const { return *tree_; }
  void trace(gc::Visitor& visitor) override;

 protected:
  void analyze(Unit& unit) override;

  Tree* tree_;
  Lambda* lambda_;
};

}  // namespace fuda::pailisp
