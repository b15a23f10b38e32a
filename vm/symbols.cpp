#include "vm/symbols.h"

#include <mutex>
#include <vector>

#include "vm/lists.h"

namespace fuda {

namespace symbols {
KnownSymbol quote("quote");
KnownSymbol function("function");
KnownSymbol lambda("lambda");
KnownSymbol macro("macro");
}  // namespace symbols

namespace {

constexpr std::size_t initial_buckets = 2039;

KnownSymbol obvector_name("obvector");
KnownSymbol default_obvector_name("default-obvector");

std::size_t bucket_of(std::string_view name, Vector obvector) {
  if (obvector.size() == 0) wrong_type(obvector, "an obvector with at least one element");
  return hash_bytes(name) % obvector.size();
}

void push_symbol(Symbol symbol, Vector obvector) {
  const std::size_t bucket = bucket_of(symbol.name().view(), obvector);
  obvector.set(bucket, cons(symbol, obvector.at(bucket)));
}

}  // namespace

class SymbolTable final : public gc::Roots {
 public:
  void start() {
    buckets_ = Vector::make(initial_buckets, nil());
    start_constant(nil_record, "nil");
    start_constant(t_record, "t");
    for (KnownSymbol* known = KnownSymbol::first_; known != nullptr; known = known->next_) {
      known->symbol_ = intern(known->name_);
    }
  }

  Vector buckets() const { return buckets_.as<Vector>(); }

  // A program may still hold a vector that the standard table has outgrown.
  Vector current_form(Vector obvector) const {
    return std::find(outgrown_.begin(), outgrown_.end(), obvector) == outgrown_.end() ? obvector
                                                                                      : buckets();
  }

  void count_addition() {
    if (++additions_ > buckets().size()) grow();
  }

  void trace(gc::Visitor& visitor) override {
    visitor.visit(buckets_);
    for (Value& vector : outgrown_) visitor.visit(vector);
    if (!visitor.is_full()) return;
    visitor.visit(&nil_record);
    visitor.visit(&t_record);
    for (KnownSymbol* known = KnownSymbol::first_; known != nullptr; known = known->next_) {
      visitor.visit(known->symbol_);
    }
  }

 private:
  void start_constant(SymbolRecord& record, std::string_view name) const {
    record.name = String::make(name);
    record.value = Symbol::of(record);
    record.plist = nil();
    record.changed();
    push_symbol(Symbol::of(record), buckets());
  }

  void grow() {
    const Vector larger = Vector::make(4 * buckets().size() + 1, nil());
    additions_ = 0;
    for (const Value bucket : buckets().elements()) {
      for (const Value item : elements(bucket)) {
        if (!item.is<Symbol>()) continue;
        push_symbol(item.as<Symbol>(), larger);
        ++additions_;
      }
    }
    for (const Symbol variable : {obvector_name.get(), default_obvector_name.get()}) {
      if (load_shared(variable->value) == buckets_) gc::store(variable->value, larger);
    }
    outgrown_.push_back(std::exchange(buckets_, larger));
  }

  Value buckets_;
  std::vector<Value> outgrown_;
  std::size_t additions_ = 0;
};

namespace {
SymbolTable table;
std::recursive_mutex table_mutex;
}  // namespace

void start_symbols() { table.start(); }

std::uint64_t hash_bytes(std::string_view text) {
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a.
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return (hash ^ hash >> 32) & static_cast<std::uint64_t>(Fixnum::max);
}

Vector default_obvector() {
  const std::lock_guard guard(table_mutex);
  return table.buckets();
}
Vector current_form(Vector obvector) {
  const std::lock_guard guard(table_mutex);
  return table.current_form(obvector);
}

std::optional<Symbol> find_symbol(std::string_view name, Vector obvector) {
  const std::lock_guard guard(table_mutex);
  obvector = table.current_form(obvector);
  for (const Value item : elements(obvector.at(bucket_of(name, obvector)))) {
    if (item.is<Symbol>() && item.as<Symbol>().name().view() == name) return item.as<Symbol>();
  }
  return std::nullopt;
}

Symbol intern(std::string_view name, Vector obvector) {
  const std::lock_guard guard(table_mutex);
  if (const auto found = find_symbol(name, obvector)) return *found;
  const Symbol symbol = Symbol::make(String::make(name));
  enter_symbol(symbol, obvector);
  return symbol;
}

void enter_symbol(Symbol symbol, Vector obvector) {
  const std::lock_guard guard(table_mutex);
  obvector = table.current_form(obvector);
  push_symbol(symbol, obvector);
  if (obvector == table.buckets()) table.count_addition();
}

void remove_symbol(Symbol symbol, Vector obvector) {
  const std::lock_guard guard(table_mutex);
  obvector = table.current_form(obvector);
  const std::size_t bucket = bucket_of(symbol.name().view(), obvector);
  ListBuilder others;
  for (const Value item : elements(obvector.at(bucket))) {
    if (item != symbol) others.add(item);
  }
  obvector.set(bucket, others.finish());
}

}  // namespace fuda
