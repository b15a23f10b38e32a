#include "cli/completion.h"

#include <algorithm>
#include <vector>

#include "builtins/catalogue.h"
#include "builtins/help.h"
#include "builtins/session.h"
#include "vm/syntax/printer.h"

namespace fuda::cli {
namespace {

constexpr std::size_t most_choices = 120;

std::vector<std::string> names_starting(std::string_view prefix, bool only_operators) {
  std::vector<std::string> names;
  const bool is_scheme = session.speaks_pailisp;
  for (const Symbol symbol : is_scheme ? scheme_vocabulary.names() : defined_symbols()) {
    if (only_operators && !is_scheme && !is_operator(symbol)) continue;
    // The name may be typed with or without the slashes that the printer would add.
    for (const std::string& name : {std::string(symbol.name().view()), to_text(symbol)}) {
      if (!name.starts_with(prefix)) continue;
      names.push_back(name);
      break;
    }
  }
  std::ranges::sort(names);
  return names;
}

std::string in_columns(const std::vector<std::string>& names, std::size_t width) {
  const std::size_t shown = std::min(names.size(), most_choices);
  const std::size_t pitch = std::ranges::max(names, {}, &std::string::size).size() + 2;
  const std::size_t columns = std::max<std::size_t>(width / pitch, 1);
  const std::size_t rows = (shown + columns - 1) / columns;
  std::string text;
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t i = row; i < shown; i += rows) {
      text += names[i];
      if (i + rows < shown) text.append(pitch - names[i].size(), ' ');
    }
    text += '\n';
  }
  if (shown < names.size()) text += "and " + std::to_string(names.size() - shown) + " more\n";
  return text;
}

}  // namespace

Completion complete(std::string_view line, std::size_t width) {
  const std::size_t start = line.find_last_of(" \t\n()'`,@\"") + 1;
  const std::string_view prefix = line.substr(start);
  if (prefix.empty()) return {"  ", ""};
  // A list may start with a variable too, as a binding or a clause of `cond` does.
  std::vector<std::string> names = names_starting(prefix, line.substr(0, start).ends_with('('));
  if (names.empty()) names = names_starting(prefix, false);
  if (names.empty()) return {};
  if (names.size() == 1) return {names.front().substr(prefix.size()) + " ", ""};
  const std::string& first = names.front();
  const std::string shared(first.begin(), std::ranges::mismatch(first, names.back()).in1);
  if (shared.size() > prefix.size()) return {shared.substr(prefix.size()), ""};
  return {"", in_columns(names, width)};
}

}  // namespace fuda::cli
