// PaiLisp's front end. A form is expanded to a tree (expander.h), the tree is searched for loops
// and closures (closures.cpp), and each lambda expression in it becomes the shared IR when it is
// first called (lowering.h). None of this runs Lisp code, so nothing moves meanwhile. It all runs
// under the CompilerLock.
//
// This file: names, and what they mean where.
//
// Hygiene comes from renaming. Each use of a macro turns each name in its template into a new
// Identifier. A binding of that identifier captures nothing else, and where there is none it means
// what the name means in the macro's own scope.

#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_map>

#include "gc/objects.h"
#include "vm/pailisp/data.h"

namespace fuda::pailisp {

class Environment;
class Macro;
class Scope;
struct SyntaxForm;
struct Variable;

class Identifier : public Tuple<Kind::identifier> {
 public:
  static Identifier make(Value name, const Scope& scope);

  Value name() const { return at(name_field); }  // A symbol, or another identifier.
  Scope& scope() const;
  Symbol symbol() const { return at(symbol_field).as<Symbol>(); }
  Value serial() const { return at(serial_field); }

 private:
  enum Field { name_field, scope_field, symbol_field, serial_field };
};

inline bool is_name(Value value) { return is_scheme_symbol(value) || value.is<Identifier>(); }
inline Symbol symbol_of(Value name) {
  return name.is<Identifier>() ? name.as<Identifier>().symbol() : name.as<Symbol>();
}
// Empty for what is not a name.
inline std::string_view spelling_of(Value value) {
  return is_name(value) ? symbol_of(value).name().view() : "";
}

// The datum with a symbol for each identifier. It may be deep or cyclic.
Value strip_identifiers(Value datum);

// A global variable, a local one, a macro or a piece of primitive syntax.
class Meaning {
 public:
  Meaning() = default;
  explicit Meaning(Symbol global) : value_(global) {}
  explicit Meaning(const Variable& local) : value_(Fixnum::from_pointer(&local)) {}
  explicit Meaning(const Macro& macro);
  explicit Meaning(const SyntaxForm& form);

  bool is_global() const { return value_.is<Symbol>(); }
  Symbol global() const { return value_.as<Symbol>(); }
  // Each is null if the meaning is of another kind.
  Variable* local() const;
  Macro* macro() const;
  const SyntaxForm* form() const;

  void trace(gc::Visitor& visitor) { visitor.visit(value_); }
  friend bool operator==(const Meaning&, const Meaning&) = default;

 private:
  Value value_ = marker::unbound;
};

struct Binding {
  enum class State : std::uint8_t {
    mentioned,  // A global variable that nothing has defined so far.
    defined,
    imported,
  };
  Value name;
  Meaning meaning;
  State state = State::defined;
  // The environment's own variable, for a name whose meaning is a variable of Fuda's library.
  Value copy = marker::unbound;
};

class Scope : public Pinned {
 public:
  // Definitions made in a transparent scope belong to the one around it.
  Scope(Scope& outer, bool is_transparent)
      : Pinned(Kind::internal),
        outer_(&outer),
        environment_(outer.environment_),
        home_(is_transparent ? outer.home_ : this) {}

  Environment& environment() const { return *environment_; }
  // Where a definition that is made here goes.
  Scope& home() const { return *home_; }
  bool is_top_level() const { return home_->outer_ == nullptr; }

  // In this scope alone. Null if there is none.
  Binding* find(Value name);
  Binding& bind(Value name, Meaning meaning, Binding::State state = Binding::State::defined);
  // The binding that the name has here. One that has none gets a global variable.
  Binding& resolve(Value name);

  const std::unordered_map<Word, Binding>& bindings() const { return bindings_; }
  void trace(gc::Visitor& visitor) override;

 protected:
  explicit Scope(Environment* self) : Pinned(Kind::environment), environment_(self), home_(this) {}

 private:
  Scope* outer_ = nullptr;
  Environment* environment_;
  Scope* home_;
  std::unordered_map<Word, Binding> bindings_;
};

// The top level of a program, of a library or of the REPL.
class Environment final : public Scope {
 public:
  enum class View : std::uint8_t {
    imports,     // It has only what it imports and defines.
    everything,  // It also has every name that a standard library exports.
    undecided,   // The same, until a program shows by its first forms whether it imports.
    system,      // It is that of Fuda's own library.
  };

  explicit Environment(View initial) : Scope(this), view(initial) {}

  // The binding of a symbol that has none yet.
  Binding& introduce(Symbol name);
  void import(Symbol name, Meaning meaning);
  // The variable that a top-level `define` of the name sets.
  Symbol define(Value name);

  View view;
};

class EnvironmentHandle : public Handle<Environment, Kind::environment> {
 public:
  static constexpr const char* description = "an environment";
};

// Whether two names, each in its own scope, mean the same.
bool is_same_binding(const Binding& a, const Binding& b);

// A global variable is an uninterned symbol (vm/variables.h).
Symbol make_global(Symbol name);
// The variable that code reads and writes for a binding whose meaning is global. Each environment
// has its own copy of a standard variable, so it may redefine that without harming any other.
Symbol global_of(Binding& binding);

// Whether some `set!` of the variable has been expanded.
inline bool is_ever_assigned(Symbol global) { return global.plist() != nil(); }
inline void note_assignment(Symbol global) { global.set_plist(t()); }

}  // namespace fuda::pailisp
