// A function written in Lisp. It is compiled at its first call, and again when something that its
// code relied on has changed.

#pragma once

#include <array>
#include <string_view>

#include "vm/compile/unit.h"
#include "vm/procedure.h"

namespace fuda {

enum class Dialect : std::uint8_t { utilisp, pailisp };

class Function : public ProcedureRecord {
 public:
  enum class Source : std::uint8_t {
    lambda,   // A program's lambda expression.
    form,     // A form for `eval`, as a function of no arguments.
    library,  // A lambda expression of Fuda's library.
  };

  Function(Source kind, Value name, Value source, Dialect dialect = Dialect::utilisp)
      : ProcedureRecord(Kind::function, name),
        source_kind_(kind),
        dialect_(dialect),
        source_(source) {
    quick_entries.fill(unlinked_entry());
  }

  Source source_kind() const { return source_kind_; }
  Dialect dialect() const { return dialect_; }
  bool is_library() const { return source_kind_ == Source::library; }
  // A form, or a lambda expression.
  virtual Value source() { return source_; }

  // Signals an error if the parameter list is malformed.
  Code& code();
  const Code* code_if_any() const { return load_shared(code_); }
  void forget_code() { store_shared(code_, nullptr); }
  bool has_expanded_macros() const { return unit_ != nullptr && unit_->expansions > 0; }

  Arity arity() override { return code().unit->arity; }
  void trace(gc::Visitor& visitor) override;

  // Where a call through a value starts, by its number of arguments; linked as a Call is.
  std::array<const Instruction*, 6> quick_entries{};
  // The program has asked for it to be compiled, so each new code of it is, at once.
  bool is_to_be_native = false;

 protected:
  // The front end: fills in a new unit. This one is UtiLisp's.
  virtual void analyze(Unit& unit);

  Value stored_source() const { return source_; }
  void set_source(Value source) { gc::store(source_, source); }

 private:
  Source source_kind_;
  Dialect dialect_;
  Value source_;
  Unit* unit_ = nullptr;
  Code* code_ = nullptr;
};

bool is_lambda_expression(Value value);
// Whether the definition is `(macro . expander)`.
bool is_macro(Value definition);

// The lambda expression of a macro that takes its arguments apart as `match` does.
Value make_expander(Value pattern, Value body);

// Whether the definition is a builtin, or a function of Fuda's library.
bool is_predefined(Value definition);
// Whether programs can call the procedure: its name does not start with %.
bool is_public(const ProcedureRecord& procedure);

inline Builtin* as_builtin(Value value) {
  if (!value.is<Procedure>() || value.as<Procedure>()->kind() != Kind::builtin) return nullptr;
  return static_cast<Builtin*>(value.as<Procedure>().record());
}

}  // namespace fuda
