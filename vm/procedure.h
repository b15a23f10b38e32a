// Things that can be called. UtiLisp programs know them as code pieces.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "gc/checks.h"
#include "gc/pinned.h"
#include "gc/symbol.h"

namespace fuda {

struct Arity {
  static constexpr std::uint32_t unlimited = std::numeric_limits<std::uint32_t>::max();
  std::uint32_t min;
  std::uint32_t max;
  bool accepts(std::size_t count) const { return count >= min && count <= max; }
};

// A Builtin, written in C++, or a Function, written in Lisp (vm/compile/function.h).
class ProcedureRecord : public Pinned {
 public:
  // A symbol; for an anonymous function, its lambda expression.
  Value name() const { return name_; }
  virtual Arity arity() = 0;
  void trace(gc::Visitor& visitor) override { visitor.visit(name_); }

 protected:
  constexpr ProcedureRecord(Kind kind, Value name) : Pinned(kind), name_(name) {}
  void set_name(Value name) { name_ = name; }

 private:
  Value name_;  // It comes first, where tools/fuda_gdb.py looks for it.

 public:
  // What native code calls, by the number of arguments: a routine, or null (vm/native/module.h).
  std::array<const void*, 8> native_entries{};
};

// One of those, or a Closure around a Function.
class Procedure : public Value {
 public:
  static constexpr const char* description = "a code piece";
  static constexpr Tag tag = Tag::procedure;
  static constexpr bool test(Value value) { return value.has_tag(tag); }

  static Procedure of(const ProcedureRecord& record) {
    return record.to_value(tag).as<Procedure>();
  }
  ProcedureRecord* get() const {
    return (is<Closure>() ? as<Closure>().function() : Value(*this)).as<Procedure>().record();
  }
  // The same, for a procedure that is known not to be a closure.
  ProcedureRecord* record() const {
    return static_cast<ProcedureRecord*>(Pinned::from_value(*this, tag));
  }
  ProcedureRecord* operator->() const { return get(); }
};

// A function written in C++. BUILTIN, in builtins/builtin.h, declares one.
class Builtin final : public ProcedureRecord {
 public:
  // The caller has checked the number of arguments.
  using Entry = Value (*)(const Value* arguments, std::size_t count);

  struct Implementation {
    Arity arity;
    Entry trapping;
    Entry testing;
    bool is_expander = false;  // The name is that of a macro, and this expands it.
  };

  // Declare it at namespace scope: it is defined under its name at start-up. A name that starts
  // with % is for Fuda's own library, and programs cannot call it.
  Builtin(const char* name, const char* usage, const char* help, Implementation implementation,
          const char* file = __builtin_FILE()) noexcept
      : ProcedureRecord(Kind::builtin, Value()),
        entry_(implementation.testing),
        implementation_(implementation),
        spelling_(name),
        usage_(usage),
        help_(help),
        file_(file),
        next_(first_) {
    first_ = this;
  }

  Value call(const Value* arguments, std::size_t count) const { return entry_(arguments, count); }
  Arity arity() override { return implementation_.arity; }

  bool is_expander() const { return implementation_.is_expander; }
  const char* spelling() const { return spelling_; }
  const char* usage() const { return usage_; }
  const char* help() const { return help_; }
  const char* file() const { return file_; }

  void install(Symbol name, Checks checks) {
    set_name(name);
    entry_ = checks == Checks::trap ? implementation_.trapping : implementation_.testing;
  }

  // Whether it may look at its caller's frames, once that is known (vm/native/builtins.h).
  enum class Reach : std::uint8_t { unknown, arguments, frames };
  mutable Reach reach = Reach::unknown;

  static Builtin* first() { return first_; }
  Builtin* next() const { return next_; }

 private:
  static inline constinit Builtin* first_ = nullptr;

  Entry entry_;
  Implementation implementation_;
  const char* spelling_;
  const char* usage_;
  const char* help_;
  const char* file_;
  Builtin* next_;
};

}  // namespace fuda
