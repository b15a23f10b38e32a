#include "builtins/catalogue.h"

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/lists.h"
#include "vm/syntax/deck.h"
#include "vm/variables.h"

namespace fuda {
namespace {

bool is_internal(Symbol symbol) {
  return symbol->is_system_variable && symbol.name().view().starts_with('%');
}

// The entry of a second name is that of the first, so it only points there.
void mark_alias(Symbol name, LibraryEntry& entry) {
  const Value function =
      is_macro(name->original) ? name->original.as<Cons>().cdr() : name->original;
  if (!function.is<Procedure>() || function.as<Procedure>()->name() == name) return;
  const Symbol first = function.as<Procedure>()->name().as<Symbol>();
  entry.usage.replace(1, entry.usage.find_first_of(" )") - 1, name.name().view());
  entry.help = "Another name for " + std::string(first.name().view()) + ".";
}

}  // namespace

std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char byte : text) {
    const bool is_space = byte == ' ' || byte == '\n';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : byte;
  }
  return line;
}

const char* sort_name(LibraryEntry::Sort sort) {
  switch (sort) {
    case LibraryEntry::Sort::function: return "function";
    case LibraryEntry::Sort::macro: return "macro";
    case LibraryEntry::Sort::special_form: return "special form";
    default: return "variable";
  }
}

bool is_operator(Symbol symbol) {
  return symbol->definition != marker::unbound || is_special_form(symbol);
}

bool is_variable(Symbol symbol) {
  return symbol->value != marker::unbound || symbol->is_system_variable;
}

std::vector<Symbol> defined_symbols() {
  std::vector<Symbol> symbols;
  for (const Value bucket : default_obvector().elements()) {
    for (const Value item : elements(bucket)) {
      if (!item.is<Symbol>()) continue;
      const auto symbol = item.as<Symbol>();
      // A deck cannot spell UtiLisp's names.
      if (runs_deck && upper_case(symbol.name().view()) != symbol.name().view()) continue;
      if (is_operator(symbol) || (is_variable(symbol) && !is_internal(symbol))) {
        symbols.push_back(symbol);
      }
    }
  }
  return symbols;
}

NearestName nearest_name(Symbol misspelt, bool (*test)(Symbol)) {
  NearestName nearest(misspelt.name().view());
  for (const Symbol symbol : defined_symbols()) {
    if (symbol == misspelt || !test(symbol)) continue;
    const bool is_ours = symbol->original != marker::unbound || symbol->is_system_variable ||
                         is_special_form(symbol);
    nearest.consider(symbol.name().view(), !is_ours);
  }
  return nearest;
}

std::vector<LibraryEntry> documentation_of(Symbol symbol) {
  std::vector<LibraryEntry> meanings;
  if (symbol.name().view().starts_with('%')) return meanings;
  if (const auto entry = operator_entry(symbol)) mark_alias(symbol, meanings.emplace_back(*entry));
  if (const auto entry = variable_entry(symbol)) meanings.push_back(*entry);
  for (LibraryEntry& meaning : meanings) meaning.help = on_one_line(meaning.help);
  return meanings;
}

}  // namespace fuda
