// Symbols' property lists and print names, and new symbols.

#include <string>

#include "builtins/counts.h"
#include "builtins/text.h"
#include "vm/library_symbols.h"
#include "vm/lists.h"
#include "vm/object_lock.h"

namespace fuda {
namespace {

// Calls `found` with the cell that holds the property's value, and with that of the property
// before it, or nil. Returns whether there was one. A name that has no value ends the list.
template <class Found>
bool find_property(Symbol symbol, Value name, Found found) {
  Value before = nil();
  for (Value rest = symbol.plist(); leads_to_cons(rest); rest = before.as<Cons>().cdr()) {
    check_interrupt();
    Value cell = rest.as<Cons>().cdr();
    if (!leads_to_cons(cell)) break;
    if (touched(rest.as<Cons>().car()) == name) {
      found(cell.as<Cons>(), before);
      return true;
    }
    before = cell;
  }
  return false;
}

Value get_property(Symbol symbol, Value name) {
  Value value = nil();
  find_property(symbol, name, [&](Cons cell, Value /*before*/) { value = cell.car(); });
  return value;
}

// Changes take the lock, so that none is lost. Readers need none.
Value put_property(Symbol symbol, Value value, Value name) {
  const ObjectLock lock(symbol);
  if (!find_property(symbol, name, [&](Cons cell, Value /*before*/) { cell.set_car(value); })) {
    symbol.set_plist(cons(name, cons(value, symbol.plist())));
  }
  return value;
}

void remove_property(Symbol symbol, Value name) {
  const ObjectLock lock(symbol);
  find_property(symbol, name, [&](Cons cell, Value before) {
    if (before.is<Cons>()) {
      before.as<Cons>().set_cdr(cell.cdr());
    } else {
      symbol.set_plist(cell.cdr());
    }
  });
}

Symbol generate_symbol(std::optional<StringLike> new_prefix, std::optional<Count> new_number) {
  constexpr std::size_t least_digits = 4;
  static Lock lock;
  const std::lock_guard guard(lock);
  static std::string prefix = "g";
  static std::size_t number = 0;
  if (new_prefix) prefix = new_prefix->view();
  if (new_number) number = new_number->get();
  std::string digits = std::to_string(number++);
  if (digits.size() < least_digits) digits.insert(0, least_digits - digits.size(), '0');
  return Symbol::make(String::make(prefix + digits));
}

}  // namespace

BUILTIN("get", "(get symbol name)", "The value of the property of symbol called name, or nil.",
        [](Symbol symbol, Value name) { return get_property(symbol, name); });
BUILTIN("putprop", "(putprop symbol value name)",
        "Makes value the property of symbol called name, and returns value.",
        [](Symbol symbol, Untouched value, Value name) {
          return put_property(symbol, value, name);
        });
BUILTIN("remprop", "(remprop symbol name)",
        "Removes the property of symbol called name, and returns nil.",
        [](Symbol symbol, Value name) { remove_property(symbol, name); });
BUILTIN("plist", "(plist symbol)", "The property list of symbol: names and values by turns.",
        [](Symbol symbol) { return symbol.plist(); });
BUILTIN("setplist", "(setplist symbol list)",
        "Makes list the property list of symbol, and returns list.",
        [](Symbol symbol, Untouched list) {
          symbol.set_plist(list);
          return list;
        });

BUILTIN("pname", "(pname symbol [name])",
        "The print name of symbol. Given name, it first changes it as setpname does.",
        [](Symbol symbol, std::optional<StringLike> name) {
          if (name) symbol.set_name(name->string());
          return symbol.name();
        });
BUILTIN("setpname", "(setpname symbol name)",
        "Changes the print name of symbol, without interning it anew, and returns name.",
        [](Symbol symbol, StringLike name) {
          keep_for_library(symbol);
          symbol.set_name(name.string());
          return symbol.name();
        });
BUILTIN("symbol-lessp", "(symbol-lessp x y)",
        "Whether the name of the symbol x comes before that of y.",
        [](Symbol x, Symbol y) { return x.name().view() < y.name().view(); });
BUILTIN("symbol-greaterp", "(symbol-greaterp x y)",
        "Whether the name of the symbol x comes after that of y.",
        [](Symbol x, Symbol y) { return x.name().view() > y.name().view(); });

BUILTIN("symbol", "(symbol name)", "A new symbol of that name, which is not interned.",
        [](StringLike name) { return Symbol::make(name.string()); });
BUILTIN("gensym", "(gensym [prefix [number]])",
        "A new symbol, not interned, named by a prefix and a number that counts up: g0000 at "
        "first. The arguments set the two for later calls as well.",
        [](std::optional<StringLike> prefix, std::optional<Count> number) {
          return generate_symbol(prefix, number);
        });

}  // namespace fuda
