// What lisp/concurrent/ needs in order to run a deck: its reader, and its variables.
//
// A deck's bindings are the pairs of a real association list, as in LISP 1.5. So a FUNARG, a child
// process and EVAL all share a binding by sharing its pair.

#include <optional>

#include "builtins/builtin.h"
#include "vm/compile/function_cache.h"
#include "vm/library.h"
#include "vm/lists.h"
#include "vm/process/regions.h"
#include "vm/symbols.h"
#include "vm/syntax/deck.h"

namespace fuda {
namespace {

KnownSymbol apval_indicator("APVAL");
KnownSymbol standard_indicator("STANDARD-APVAL");

// The list whose car is the property's value. A flag has no value, so any element may be a name.
Value boxed_property(Symbol name, Symbol indicator) {
  for (const Cons cell : cells(name.plist())) {
    if (cell.car() != indicator || !cell.cdr().is<Cons>()) continue;
    return cell.cdr().as<Cons>().car();
  }
  return nil();
}

// Where the variable's value is, or null. A constant comes before any binding, as the manual says,
// but the standard ones such as F and STAR come after, so that their names remain free for use.
Value* variable_place(Symbol name, Value alist) {
  if (const Value box = boxed_property(name, apval_indicator); box.is<Cons>()) {
    return &box.as<Cons>().fields().car;
  }
  for (const Value pair : elements(alist)) {
    if (!pair.is<Cons>()) wrong_type(pair, "a pair in the a-list");
    if (pair.as<Cons>().car() == name) return &pair.as<Cons>().fields().cdr;
  }
  return nullptr;
}

std::optional<Value> variable_value(Symbol name, Value alist) {
  if (const Value* const place = variable_place(name, alist)) return load_shared(*place);
  const Value box = boxed_property(name, standard_indicator);
  return box.is<Cons>() ? std::optional(box.as<Cons>().car()) : std::nullopt;
}

// The a-list without the first pair of each name. Leaving those out keeps it as short as the
// program's list of variables, however deep the recursion, and so bounds the cost of a search.
Value without_hidden(Value names, Value alist) {
  std::size_t unseen = length(names);
  ListBuilder kept;
  Value rest = alist;  // What has not been copied.
  for (const Cons cell : cells(alist)) {
    if (unseen == 0) break;
    if (!cell.car().is<Cons>()) continue;
    bool is_hidden = false;
    for (const Value name : elements(names)) is_hidden |= name == cell.car().as<Cons>().car();
    if (!is_hidden) continue;
    for (; rest != cell && rest.is<Cons>(); rest = rest.as<Cons>().cdr()) {
      kept.add(rest.as<Cons>().car());
    }
    rest = cell.cdr();
    --unseen;
  }
  return kept.finish(rest);
}

}  // namespace

BUILTIN("%load-deck-library", "(%load-deck-library)",
        "Defines what is in lisp/concurrent/, and returns the list of its names.", [] {
          runs_deck = true;
          return start_deck_library();
        });

BUILTIN("%read-deck", "(%read-deck stream)", "The next datum.", [](Stream stream) {
  const std::optional<Value> datum = read_deck_datum(stream);
  if (!datum) fail(Fault::end_of_file, stream, "the deck has no more expressions");
  return *datum;
});

BUILTIN("%find-in-deck", "(%find-in-deck stream)",
        "A new list with the position of the next datum, or nil at the end of the input.",
        [](Stream stream) -> Value {
          const Reading reading(stream);
          if (!find_deck_datum(reading.input())) return nil();
          const Cons mark = cons(nil(), nil());
          if (const auto position = reading->position()) note_position(mark, *position);
          return mark;
        });

BUILTIN("%deck-symbol", "(%deck-symbol name)", "The symbol that a deck reads for the name.",
        [](String name) { return deck_symbol(name.view()); });

BUILTIN("%placed-as", "(%placed-as source form)", "Gives form the position of source.",
        [](Value source, Value form) {
          const auto position = position_of(source);
          if (position && form.is<Cons>()) note_position(form.as<Cons>(), *position);
          return form;
        });

BUILTIN("%version-of", "(%version-of list)",
        "An object that stands for the list until any part of it is altered.",
        [](Cons list) { return Procedure::of(function_for_lambda(list, nil())); });

BUILTIN("%condition-record", "(%condition-record shown form)",
        "The record of a ccr whose condition is form, and is called shown in reports.",
        [](Value shown, Value form) { return classified_record(shown, form); });

BUILTIN("%bind", "(%bind alist names value...)",
        "The a-list with a new pair for each name. A missing value is nil.",
        [](Value alist, Value names, Rest values) {
          ListBuilder pairs;
          std::size_t i = 0;
          for (const Value name : elements(names)) {
            pairs.add(cons(name, i < values.size() ? values[i++] : nil()));
          }
          return pairs.finish(without_hidden(names, alist));
        });

BUILTIN("%deck-value", "(%deck-value name alist [default])", "The value of a deck's variable.",
        [](Symbol name, Value alist, std::optional<Value> otherwise) {
          const std::optional<Value> value = variable_value(name, alist);
          if (!value && !otherwise) fail(Fault::unbound_variable, name);
          return value ? *value : *otherwise;
        });

BUILTIN("%deck-set", "(%deck-set name value alist)", "Assigns to a deck's variable.",
        [](Symbol name, Value value, Value alist) {
          Value* const place = variable_place(name, alist);
          if (place == nullptr) {
            fail(Fault::variable, name, "no LAMBDA or PROG binds {}; CSETQ makes a constant");
          }
          gc::store(*place, value);
          return value;
        });

}  // namespace fuda
