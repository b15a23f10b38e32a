#include "builtins/catalogue.h"

#include <algorithm>

#include "vm/library.h"
#include "vm/lists.h"
#include "vm/variables.h"

namespace fuda {
namespace {

bool is_internal(Symbol symbol) {
  return symbol->is_system_variable && symbol.name().view().starts_with('%');
}

const char* sort_name(LibraryEntry::Sort sort) {
  switch (sort) {
    case LibraryEntry::Sort::function: return "function";
    case LibraryEntry::Sort::macro: return "macro";
    case LibraryEntry::Sort::special_form: return "special form";
    default: return "variable";
  }
}

std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char byte : text) {
    const bool is_space = byte == ' ' || byte == '\n';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : byte;
  }
  return line;
}

std::optional<std::string> variable_help(Symbol symbol) {
  for (const auto* variable = SystemVariable::first(); variable != nullptr;
       variable = variable->next()) {
    if (variable->get() == symbol) return variable->help();
  }
  return library_variable_help(symbol);
}

}  // namespace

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

std::vector<Documentation> documentation_of(Symbol symbol) {
  std::vector<Documentation> meanings;
  if (symbol.name().view().starts_with('%')) return meanings;
  const std::optional<LibraryEntry> entry = library_entry(symbol);
  if (entry && entry->sort != LibraryEntry::Sort::variable) {
    meanings.push_back({entry->usage, sort_name(entry->sort), on_one_line(entry->help)});
  }
  if (const std::optional<std::string> help = variable_help(symbol)) {
    meanings.push_back({std::string(symbol.name().view()), "variable", on_one_line(*help)});
  }
  return meanings;
}

}  // namespace fuda
