#include "cli/reference.h"

#include <algorithm>
#include <vector>

#include "builtins/catalogue.h"

namespace fuda::cli {

std::string reference_text() {
  std::vector<Symbol> symbols = defined_symbols();
  std::ranges::sort(symbols, {}, [](Symbol symbol) { return symbol.name().view(); });
  std::string text = "# Reference\n\n";
  for (const Symbol symbol : symbols) {
    for (const Documentation& meaning : documentation_of(symbol)) {
      text += "- `" + meaning.usage + "`, " + meaning.sort + ". " + meaning.help + "\n";
    }
  }
  return text;
}

}  // namespace fuda::cli
