// Variables and definitions, by name, as the running process sees them.

#pragma once

#include "gc/symbol.h"
#include "vm/symbols.h"

namespace fuda {

// The value of the innermost binding, or else the global one; marker::unbound if there is none.
Value symbol_value(Symbol symbol);

// Assigns to the innermost binding. marker::unbound removes the value. It is an error for nil or t.
void set_symbol_value(Symbol symbol, Value value);

// What `putd` does. marker::unbound removes the definition. Code that relied on the old one is
// mended, in running frames too.
void define(Symbol symbol, Value definition);

// A global variable of PaiLisp is the value of an uninterned symbol. While it holds the function
// that `define` gave it, and that function captures nothing, it is the symbol's definition too:
// calls can then be linked to it or open-coded, and are mended as after `putd`.
void define_global(Symbol variable, Value value);
// What `set!` does. It is an error if the variable has no value.
void assign_global(Symbol variable, Value value);

bool is_special_form(Symbol symbol);

// A variable that Fuda defines and reads. Declare it at namespace scope.
class SystemVariable : public KnownSymbol {
 public:
  // `initial` is called at start-up, when every KnownSymbol is ready. It may give marker::unbound.
  SystemVariable(const char* name, const char* help, Value (*initial)(),
                 const char* file = __builtin_FILE()) noexcept
      : KnownSymbol(name), help_(help), file_(file), initial_(initial), next_(first_) {
    first_ = this;
  }

  // Signals an error if the program has made the variable unbound.
  Value value() const;

  const char* help() const { return help_; }
  const char* file() const { return file_; }
  Value initial_value() const { return initial_(); }
  static const SystemVariable* first() { return first_; }
  const SystemVariable* next() const { return next_; }

 private:
  static inline constinit const SystemVariable* first_ = nullptr;

  const char* help_;
  const char* file_;
  Value (*initial_)();
  const SystemVariable* next_;
};

}  // namespace fuda
