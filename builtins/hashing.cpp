// UtiLisp's `hash`, and hash tables in the manner of Common Lisp.

#include "builtins/counts.h"
#include "builtins/text.h"
#include "vm/equality.h"
#include "vm/hash_table.h"
#include "vm/lists.h"
#include "vm/variables.h"

namespace fuda {
namespace {

SystemVariable test_keyword(":test", "Itself: a keyword of make-hash-table.",
                            []() -> Value { return test_keyword.get(); });
SystemVariable size_keyword(":size", "Itself: a keyword of make-hash-table.",
                            []() -> Value { return size_keyword.get(); });

Fixnum hash(Value value) {
  if (value.is<Fixnum>()) return value.as<Fixnum>();
  // This is the hash by which obvectors are laid out.
  if (value.is<StringLike>()) return hash_bytes(value.as<StringLike>().view());
  return hash_contents(value, HashSymbols::by_name) & static_cast<Word>(Fixnum::max);
}

HashTable::Test test_named(Value test) {
  const Value name = test.is<Procedure>() ? test.as<Procedure>()->name() : test;
  const std::string_view spelling = name.is<Symbol>() ? name.as<Symbol>().name().view() : "";
  if (spelling == "eq") return HashTable::Test::eq;
  if (spelling == "eql") return HashTable::Test::eql;
  if (spelling == "equal") return HashTable::Test::equal;
  wrong_type(test, "one of the tests eq, eql and equal");
}

HashTable make_table(Rest options) {
  HashTable::Test test = HashTable::Test::eql;
  std::size_t size = 0;
  for (std::size_t i = 0; i < options.size(); ++i) {
    const Value option = options[i];
    if (option != test_keyword.get() && option != size_keyword.get()) {
      test = test_named(option);
    } else if (++i == options.size()) {
      fail(Fault::number_of_arguments, nil(), "the last keyword has no value");
    } else if (option == test_keyword.get()) {
      test = test_named(options[i]);
    } else {
      size = expect<Count>(options[i]).get();
    }
  }
  return HashTable::make(test, size);
}

}  // namespace

BUILTIN("hash", "(hash x)",
        "A fixnum that is the same for equal objects. A fixnum hashes to itself, a symbol as its "
        "name does, and nothing else to a negative number.",
        [](Value x) { return hash(x); });

BUILTIN("make-hash-table", "(make-hash-table [[:test] test] [:size count])",
        "A new hash table that compares keys by test: eq, eql (the default) or equal. It starts "
        "with room for count entries, and grows.",
        [](Rest options) { return make_table(options); });
BUILTIN("gethash", "(gethash key table [default])",
        "The value of key in table; if it has none, default or nil.",
        [](Value key, HashTable table, std::optional<Untouched> otherwise) {
          return table.find(key).value_or(otherwise ? Value(*otherwise) : nil());
        });
BUILTIN("puthash", "(puthash key value table)",
        "Makes value the value of key in table, and returns value.",
        [](Value key, Untouched value, HashTable table) {
          table.put(key, value);
          return value;
        });
BUILTIN("remhash", "(remhash key table)", "Removes key from table. Returns whether it was there.",
        [](Value key, HashTable table) { return table.remove(key); });
BUILTIN("clrhash", "(clrhash table)", "Removes every key from table, and returns table.",
        [](HashTable table) {
          table.clear();
          return table;
        });
BUILTIN("hash-table-count", "(hash-table-count table)", "The number of keys in table.",
        [](HashTable table) -> Fixnum { return table.count(); });

BUILTIN("%hash-entry", "(%hash-entry table position)",
        "The first entry of table from position on, as (position key . value), or nil.",
        [](HashTable table, Count position) -> Value {
          const auto entry = table.first_entry_from(position.get());
          return entry ? list({Fixnum(entry->position), entry->key}, entry->value) : nil();
        });

}  // namespace fuda
