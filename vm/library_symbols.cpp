#include "vm/library_symbols.h"

#include <functional>
#include <map>
#include <mutex>
#include <string>

#include "vm/symbols.h"

namespace fuda {
namespace {

class KeptSymbols final : public gc::Roots {
 public:
  void trace(gc::Visitor& visitor) override {
    for (auto& [name, symbol] : by_name) visitor.visit(symbol);
  }

  std::mutex mutex;
  std::map<std::string, Value, std::less<>> by_name;
};

KeptSymbols kept_symbols;

bool means_something_to_fuda(Symbol symbol) {
  return symbol->original != marker::unbound || symbol->is_system_variable || symbol == nil() ||
         symbol == boolean(true) || symbol == symbols::lambda.get() ||
         symbol == symbols::macro.get();
}

}  // namespace

void keep_for_library(Symbol symbol) {
  if (!means_something_to_fuda(symbol) || find_symbol(symbol.name().view()) != symbol) return;
  const std::lock_guard hold(kept_symbols.mutex);
  kept_symbols.by_name.emplace(symbol.name().view(), symbol);
}

Symbol library_symbol(std::string_view name) {
  const std::lock_guard hold(kept_symbols.mutex);
  const auto kept = kept_symbols.by_name.find(name);
  return kept == kept_symbols.by_name.end() ? intern(name) : kept->second.as<Symbol>();
}

}  // namespace fuda
