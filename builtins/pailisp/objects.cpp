// Sameness, booleans, multiple values, records and hashing.

#include <functional>

#include "builtins/pailisp/sequences.h"
#include "vm/equality.h"
#include "vm/hash_table.h"
#include "vm/identity.h"
#include "vm/pailisp/equivalence.h"
#include "vm/pailisp/unicode.h"

namespace fuda {
namespace {

class Boolean : public Value {
 public:
  static constexpr const char* description = "a boolean";
  static bool test(Value value) {
    return value == constants::false_value || value == constants::true_value;
  }
};

bool has_record_type(Value value, Value type) {
  return value.is<Record>() && value.as<Record>().type() == type;
}

[[noreturn, gnu::cold, gnu::noinline]] void wrong_record_type(Value value, Value type) {
  wrong_type(value, ("a record of type " + record_type_name(type)).c_str());
}

Value& record_field(Value value, Value type, Fixnum index) {
  if (!has_record_type(value, type)) wrong_record_type(value, type);
  const auto record = value.as<Record>();
  return record.field(1 + index_below(index, record.size() - 1));
}

Integer bounded_hash(Value value, std::optional<Integer> bound) {
  const Fixnum hash = hash_contents(value, HashSymbols::by_name, HashVectors::deep) &
                      static_cast<Word>(Fixnum::max);
  if (!bound) return hash;
  if (bound->is_zero() || bound->is_negative()) wrong_type(*bound, "a positive bound");
  return integers::remainder(hash, *bound);
}

}  // namespace

// Sameness and booleans --------------------------------------------------------------------------

PRIMITIVE("(scheme base)", "eq?", "(eq? obj1 obj2)",
          "Whether the two are the same object. Equal fixnums and equal characters are.",
          [](Value a, Value b) { return a == b; });
PRIMITIVE("(scheme base)", "eqv?", "(eqv? obj1 obj2)",
          "Whether the two are eq?, or numbers of the same exactness and value.",
          [](Value a, Value b) { return eqv(a, b); });
PRIMITIVE("(scheme base)", "equal?", "(equal? obj1 obj2)",
          "Whether the two are eqv?, or pairs, vectors, strings or bytevectors whose parts are "
          "equal?. They may be circular.",
          [](Value a, Value b) { return scheme_equal(a, b); });

PRIMITIVE("(scheme base)", "not", "(not obj)", "Whether obj is #f.",
          [](Value obj) { return obj == constants::false_value; });
PREDICATE("(scheme base)", "boolean?", "#t or #f", Boolean::test);
PRIMITIVE("(scheme base)", "boolean=?", "(boolean=? boolean1 boolean2...)",
          "Whether all the booleans are the same.", [](Value first, Rest rest) {
            return each_to_next<Boolean>(first, rest, std::equal_to<Value>());
          });
PREDICATE("(scheme base)", "procedure?", "a procedure", Procedure::test);

// Multiple values --------------------------------------------------------------------------------

PRIMITIVE("(scheme base)", "values", "(values obj...)", "Returns all the arguments at once.",
          [](UntouchedRest objs) { return MultipleValues::of(objs); });
PRIMITIVE("", "%values?", "(%values? obj)", "Whether obj stands for no values, or for several.",
          [](Untouched obj) { return obj.is<MultipleValues>(); });
PRIMITIVE("", "%values->list", "(%values->list obj)",
          "A list of the values that obj stands for, which may be obj alone.",
          [](Untouched obj) -> Value {
            return obj.is<MultipleValues>() ? list_of(obj.as<MultipleValues>().elements())
                                            : cons(obj, nil());
          });

// Records ----------------------------------------------------------------------------------------

PRIMITIVE("", "%make-record", "(%make-record type field...)", "A new record.",
          [](UntouchedRest type_and_fields) {
            if (type_and_fields.empty())
              fail(Fault::number_of_arguments, nil(), "a record needs a type");
            return Record::of(type_and_fields);
          });
PRIMITIVE("", "%record?", "(%record? obj type)", "Whether obj is a record of this type.",
          [](Value obj, Value type) { return has_record_type(obj, type); });
PRIMITIVE("", "%record-ref", "(%record-ref record type k)",
          "Field k, counting from 0, of a record that must have this type.",
          [](Value record, Value type, Fixnum k) {
            return load_shared(record_field(record, type, k));
          });
PRIMITIVE("", "%record-set!", "(%record-set! record type k obj)",
          "Makes obj field k of a record that must have this type.",
          [](Value record, Value type, Fixnum k, Untouched obj) {
            gc::store(record_field(record, type, k), obj);
          });

// Hashing ----------------------------------------------------------------------------------------

using HashBound = std::optional<Integer>;

PRIMITIVE("(srfi 69)", "hash", "(hash obj [bound])",
          "An exact integer, from 0 to just below bound, that is the same for equal? objects.",
          [](Value obj, HashBound bound) { return bounded_hash(obj, bound); });
PRIMITIVE("(srfi 69)", "string-hash", "(string-hash string [bound])", "Like hash, for a string.",
          [](Text string, HashBound bound) { return bounded_hash(string, bound); });
PRIMITIVE("(srfi 69)", "string-ci-hash", "(string-ci-hash string [bound])",
          "Like hash, for a string whose case does not count.", [](Text string, HashBound bound) {
            return bounded_hash(Text::make(unicode::fold(string.view())), bound);
          });
PRIMITIVE("(srfi 69)", "hash-by-identity", "(hash-by-identity obj [bound])",
          "Like hash, for eq? objects. It stays the same when the object is altered.",
          [](Value obj, HashBound bound) {
            const bool moves = !obj.is<AnyNumber>() && gc::is_movable(obj);
            return bounded_hash(moves ? Fixnum(serial_number(obj)) : obj, bound);
          });

#define TABLE_MAKER(name, test, predicate)                                                  \
  PRIMITIVE("", name, "(" name ")", "A new table that compares its keys by " predicate ".", \
            [] { return HashTable::make(HashTable::Test::test); })

TABLE_MAKER("%make-eq-table", eq, "eq?");
TABLE_MAKER("%make-eqv-table", eqv, "eqv?");
TABLE_MAKER("%make-equal-table", scheme_equal, "equal?");

PREDICATE("", "%table?", "a table", HashTable::test);
PRIMITIVE("", "%table-ref", "(%table-ref table key default)",
          "The value of key in table, or else default.",
          [](HashTable table, Value key, Untouched otherwise) {
            return table.find(key).value_or(otherwise);
          });
PRIMITIVE("", "%table-set!", "(%table-set! table key value)",
          "Makes value the value of key in table.",
          [](HashTable table, Value key, Untouched value) { table.put(key, value); });
PRIMITIVE("", "%table-delete!", "(%table-delete! table key)",
          "Removes key from table. Returns whether it was there.",
          [](HashTable table, Value key) { return table.remove(key); });
SHARED("", "%table-count", "hash-table-count", "(%table-count table)",
       "The number of keys in table.");
PRIMITIVE("", "%table->alist", "(%table->alist table)",
          "A new alist of the entries of table, in the order of their arrival.",
          [](HashTable table) {
            ListBuilder alist;
            for (auto entry = table.first_entry_from(0); entry;
                 entry = table.first_entry_from(entry->position + 1)) {
              alist.add(cons(entry->key, entry->value));
            }
            return alist.finish();
          });

}  // namespace fuda
