// From forms to a tree: macros are expanded, names resolved and derived forms spelled out.
//
// What a derived form needs of the library, it takes from the library's own variables, so nothing
// that a program defines can change its meaning.

#pragma once

#include <initializer_list>
#include <span>
#include <vector>

#include "vm/compile/pailisp/scope.h"
#include "vm/compile/pailisp/tree.h"

namespace fuda::pailisp {

class Expander;
using Exprs = std::vector<Expr*>;
using Forms = std::span<const Value>;

// A piece of primitive syntax.
struct SyntaxForm {
  // What it does among the definitions of a body or of the top level.
  enum class Role : std::uint8_t {
    expression,
    splice,  // It stands for the forms that `splice` gives.
    define,
    define_values,
    define_syntax,
    let_syntax,
    letrec_syntax,
    import,
    define_library,
  };

  std::string_view name;
  const char* usage;
  const char* help;
  // How many parts may follow the keyword.
  std::uint32_t least;
  std::uint32_t most;
  Expr* (*expand)(Expander& expander, Forms parts);  // Null if it is not an expression.
  Role role = Role::expression;
  std::vector<Value> (*splice)(Forms parts, const Origin* origin) = nullptr;
};

using Role = SyntaxForm::Role;

std::span<const SyntaxForm> syntax_forms();

// These signal an error if the list is cyclic, and `split` also if it is dotted.
struct Measure {
  std::size_t count;
  Value end;
};
Measure measure(Value list, const Origin* origin);
std::pair<std::vector<Value>, Value> split_dotted(Value list, const Origin* origin);
std::vector<Value> split(Value list, const Origin* origin);

// A form, and where it stands.
struct Placed {
  Value form;
  Scope* scope;
  const Origin* origin;
};

// The variables of a parameter list. The last is for the rest, if `has_rest` is set.
struct Formals {
  std::vector<Value> names;
  bool has_rest;

  std::size_t required() const { return names.size() - (has_rest ? 1 : 0); }
};

class Expander {
 public:
  // `library_name` is that of the definition of Fuda's library that is being expanded.
  explicit Expander(Environment& environment, Value library_name = nil());

  // A list of steps, each a procedure of no arguments or a library to run (libraries.h).
  Value top_level(std::span<const Placed> forms);
  // Of a form that is known to be a `lambda` or a `case-lambda`.
  Lambda& outermost_lambda(Value form);
  Tree& tree() const { return tree_; }

  // What follows is for the primitive syntax.

  Expr* expression(Value form);
  Exprs expressions(Forms forms);
  // The unspecified value if there are no forms.
  Expr* sequence(Forms forms);
  Expr* body(Forms forms);
  // An expression whose value goes to a variable. A procedure takes the variable's name.
  Expr* named(Value form, Value name);

  // Expands the form until it is no macro's. Returns its primitive syntax, if it has any.
  const SyntaxForm* expand_head(Value& form);
  // What follows the keyword.
  std::vector<Value> parts_of(Value form, const SyntaxForm& syntax) const;
  std::vector<Value> split(Value list) const { return pailisp::split(list, origin_); }
  Formals formals(Value list) const;
  bool is_keyword(Value value, std::string_view keyword);
  Binding& resolve(Value name) { return scope_->resolve(name); }
  Value datum(Value form) const { return has_renamed_ ? strip_identifiers(form) : form; }
  [[noreturn]] void fail(Value culprit, std::string_view cause) const {
    syntax_error(origin_, culprit, cause);
  }
  const Origin* origin() const { return origin_; }
  // Makes the form the innermost one, until the present expression or a Nesting ends.
  const Origin* enter(Value form) { return origin_ = tree_.add(&Tree::origins, {form, origin_}); }

  // A scope stays open for as long.
  void open_scope() { scope_ = make_pinned<Scope>(*scope_, false); }
  // Binds a new variable in the innermost scope. Unless it `may_hide`, the name must be new there.
  Variable* declare(Value name, bool may_hide = false);
  std::vector<Variable*> declare_all(Forms names);
  Variable* temporary() { return tree_.add(&Tree::variables, {nil()}); }
  // Opens the scope of a `let-syntax` or a `letrec-syntax`.
  void bind_macros(Value bindings, bool is_recursive, bool is_transparent);

  Expr* make(ExprKind kind, Exprs operands = {});
  Expr* constant(Value value);
  Expr* unspecified() { return constant(constants::unspecified); }
  Expr* reference(Variable* variable);
  // A call of a procedure of Fuda's library.
  Expr* call(std::string_view name, Exprs arguments);
  // Operands: the procedure, the arguments.
  Expr* application(Exprs operands);
  Expr* block(std::vector<Variable*> variables, Exprs values, Expr* body);
  // A block whose variables get their locations only when all the values are known.
  Expr* parallel_block(std::vector<Variable*> variables, Exprs values, Expr* body);
  Expr* lambda(std::vector<Variable*> parameters, Arity arity, Expr* body);
  Expr* lambda(Value parameters, Forms forms);
  void give_name(Expr& value, Value name) const;
  // Adds what takes multiple values apart to a block. Returns an expression for each value.
  Exprs receive(const Formals& formals, Expr* producer, std::vector<Variable*>& variables,
                Exprs& values);

  class Nesting {
   public:
    explicit Nesting(Expander& expander)
        : expander_(expander), scope_(expander.scope_), origin_(expander.origin_) {}
    Nesting(const Nesting&) = delete;
    Nesting& operator=(const Nesting&) = delete;
    ~Nesting() {
      expander_.scope_ = scope_;
      expander_.origin_ = origin_;
    }

   private:
    Expander& expander_;
    Scope* scope_;
    const Origin* origin_;
  };

 private:
  struct Item;

  bool yield_to_definition(Value name, const Binding& binding);
  Expr* variable(Value name);
  Meaning transformer(Value form);

  // bodies.cpp
  std::vector<Item> scan(std::span<const Placed> forms);
  void scan_form(Value form, std::vector<Placed>& waiting, std::vector<Item>& items);
  Item scan_definition(Forms parts);
  Meaning define_variable(Value name);
  void define_syntax(Forms parts);
  void expand_item(const Item& item, std::vector<Variable*>& variables, Exprs& values);
  Expr* defined_value(const Item& item);
  Expr* block_of_items(std::vector<Variable*> variables, Exprs values);

  const CompilerLock lock_;
  Tree& tree_;
  Scope* scope_;
  const Origin* origin_ = nullptr;
  Value library_name_;
  bool has_renamed_ = false;  // If not, no form holds an identifier.
};

// quasiquote.cpp
Expr* expand_quasiquote(Expander& expander, Forms parts);

// forks.cpp
Expr* expand_fork(Expander& expander, Forms parts);
// The call, if it has `stealable` arguments. Otherwise null.
Expr* call_with_stealable(Expander& expander, const Exprs& operands);

}  // namespace fuda::pailisp
