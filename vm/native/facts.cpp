#include "vm/native/facts.h"

#include "vm/future.h"
#include "vm/pailisp/data.h"
#include "vm/procedure.h"

namespace fuda::native {
namespace {

struct TypeRow {
  Types types;
  bool (*contains)(Value);
  const char* test;
};

constexpr TypeRow type_rows[] = {
    {type::fixnum, Fixnum::test, "IS_FIXNUM($0)"},
    {type::flonum, Flonum::test, "IS_FLONUM($0)"},
    {type::cons, Cons::test, "IS_CONS($0)"},
    {type::nil, [](Value value) { return value == nil(); }, "($0==NIL)"},
    {type::name, is_scheme_symbol, "IS_NAME($0)"},
    {type::symbol, Symbol::test, "IS_SYMBOL($0)"},
    {type::false_value, [](Value value) { return value == constants::false_value; }, "($0==FALSE)"},
    {type::character, Character::test, "IS_CHARACTER($0)"},
    {type::procedure, Procedure::test, "IS_PROCEDURE($0)"},
    {type::vector, Vector::test, "IS($0,VECTOR)"},
    {type::string, String::test, "IS($0,STRING)"},
    {type::text, Text::test, "IS($0,TEXT)"},
    {type::bytevector, Bytevector::test, "IS($0,BYTEVECTOR)"},
    {type::record, Record::test, "IS($0,RECORD)"},
    {type::future, Future::test, "IS($0,FUTURE)"},
};

}  // namespace

Types type_of(Value value) {
  for (const TypeRow& row : type_rows) {
    if (row.contains(value)) return row.types;
  }
  return value.is<Object>() ? type::other_object : type::other_immediate;
}

const char* test_for(Types types) {
  for (const TypeRow& row : type_rows) {
    if (row.types == types) return row.test;
  }
  return nullptr;
}

Fact join(const Fact& a, const Fact& b, std::uint32_t id) {
  if (a.is_dead() || b.is_dead()) return {};
  Fact both = a;
  both.types |= b.types;
  if (a.id != b.id) both.id = id;
  if (a.known != b.known || a.constant != b.constant) {
    both.known = Fact::Known::nothing;
    both.constant = Value();
  }
  // Unboxing what is known to be a flonum costs less than boxing.
  both.has_word = (a.has_word && b.has_word) || !both.is(type::flonum);
  both.has_real = (a.has_real && b.has_real) || !both.has_word;
  return both;
}

}  // namespace fuda::native
