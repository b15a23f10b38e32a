// Symbols. They never move, so code can point straight at their cells.

#pragma once

#include <cstdint>
#include <string_view>

#include "gc/objects.h"
#include "gc/pinned.h"

namespace fuda {

struct SymbolRecord final : Pinned {
  // Values of `binding` below the first index.
  static constexpr std::int32_t never_bound = 0;
  static constexpr std::int32_t unobserved = -1;

  constexpr SymbolRecord() : Pinned(Kind::symbol) {}

  void trace(gc::Visitor& visitor) override {
    for (Value* field : {&value, &procedure, &plist, &definition, &original, &name}) {
      visitor.visit(*field);
    }
  }

  bool is_system_variable = false;     // The library's bindings of it are visible to programs.
  Value value = marker::unbound;       // The global value; a binding never changes it.
  std::int32_t binding = never_bound;  // If positive, its place in each process's table of cells.
  std::uint32_t process = 0;           // The number of the process that has this name, if any.
  Value procedure = marker::unbound;   // What a call of the name runs, if it is a function.
  Value plist;
  Value definition = marker::unbound;  // What `getd` returns.
  Value original = marker::unbound;    // Fuda's own definition, which the library goes on using.
  Value name;
  // The work spent on finding its bindings in frames, and since when, in microseconds.
  std::uint32_t search_cost = 0;
  std::uint32_t searched_since = 0;
};

class Symbol : public Value {
 public:
  static constexpr const char* description = "a symbol";
  static constexpr Tag tag = Tag::symbol;
  static constexpr bool test(Value value) { return value.has_tag(tag); }

  static Symbol of(const SymbolRecord& record) { return record.to_value(tag).as<Symbol>(); }
  // A new symbol that is in no table.
  static Symbol make(String name);

  SymbolRecord* operator->() const { return &record(); }
  SymbolRecord& record() const {
    return *static_cast<SymbolRecord*>(Pinned::from_value(*this, tag));
  }

  String name() const { return load_shared(record().name).as<String>(); }
  void set_name(String name) const { gc::store(record().name, name); }
  Value plist() const { return load_shared(record().plist); }
  void set_plist(Value plist) const { gc::store(record().plist, plist); }
};

// These two have fixed addresses, so that a test for nil compares with a constant.
extern constinit SymbolRecord nil_record;
extern constinit SymbolRecord t_record;

inline Symbol nil() { return Symbol::of(nil_record); }
inline Symbol t() { return Symbol::of(t_record); }
inline Symbol boolean(bool truth) { return truth ? t() : nil(); }

inline Symbol Symbol::make(String name) {
  SymbolRecord* const record = make_pinned<SymbolRecord>();
  record->name = name;
  record->plist = nil();
  return of(*record);
}

}  // namespace fuda
