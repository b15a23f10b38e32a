// The symbol table. It is an obvector, as UtiLisp programs expect: a vector of lists, with each
// symbol in the list at the hash of its name.

#pragma once

#include <optional>
#include <string_view>

#include "gc/objects.h"
#include "gc/symbol.h"

namespace fuda {

// Not negative, and within a fixnum's range.
std::uint64_t hash_bytes(std::string_view text);

// The standard table. When it gets crowded a larger vector takes its place, here and in the global
// values of `obvector` and `default-obvector`.
Vector default_obvector();

// The standard table if `obvector` is a vector that it has outgrown, and otherwise `obvector`.
Vector current_form(Vector obvector);

// These take any vector as `obvector`; an empty one is an error.
std::optional<Symbol> find_symbol(std::string_view name, Vector obvector = default_obvector());
Symbol intern(std::string_view name, Vector obvector = default_obvector());
void enter_symbol(Symbol symbol, Vector obvector);
void remove_symbol(Symbol symbol, Vector obvector);

// A symbol that C++ code refers to. Declare it at namespace scope; it is interned at start-up.
class KnownSymbol {
 public:
  explicit KnownSymbol(const char* name) noexcept : name_(name), next_(first_) { first_ = this; }
  KnownSymbol(const KnownSymbol&) = delete;
  KnownSymbol& operator=(const KnownSymbol&) = delete;

  Symbol get() const { return symbol_.as<Symbol>(); }
  operator Symbol() const { return get(); }   // NOLINT(google-explicit-constructor)
  operator Value() const { return symbol_; }  // NOLINT(google-explicit-constructor)

 private:
  friend class SymbolTable;
  static inline constinit KnownSymbol* first_ = nullptr;

  const char* name_;
  KnownSymbol* next_;
  Value symbol_;
};

// Makes the table, with nil, t and every KnownSymbol. The heap must be started.
void start_symbols();

namespace symbols {
extern KnownSymbol quote;
extern KnownSymbol function;
extern KnownSymbol lambda;
extern KnownSymbol macro;
}  // namespace symbols

}  // namespace fuda
