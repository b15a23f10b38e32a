#include "vm/pailisp/data.h"

#include <algorithm>

#include "vm/symbols.h"

namespace fuda {
namespace {

class NilSymbol final : public gc::Roots {
 public:
  Symbol get() {
    if (!symbol_.is<Symbol>()) symbol_ = Symbol::make(String::make("nil"));
    return symbol_.as<Symbol>();
  }
  void trace(gc::Visitor& visitor) override { visitor.visit(symbol_); }

 private:
  Value symbol_;
};

NilSymbol nil_symbol;

// A type of the library's own is #(name count), and its fields after so many are private.
std::span<const Value> shown_fields(Record record) {
  const std::span<const Value> fields = record.elements().subspan(1);
  if (!record.type().is<Vector>()) return fields;
  return fields.first(
      static_cast<std::size_t>(record.type().as<Vector>().at(1).as<Fixnum>().get()));
}

}  // namespace

Text Text::from_utf8(std::string_view bytes) {
  if (is_ascii(bytes)) {
    const Text text = uninitialized(bytes.size());
    std::ranges::copy(bytes, text.data());
    return text;
  }
  std::size_t size = 0;
  for (std::string_view rest = bytes; !rest.empty(); take_utf8(rest)) ++size;
  const Text text = uninitialized(size);
  std::generate_n(text.data(), size,
                  [&bytes] { return take_utf8(bytes).value_or(replacement_character); });
  return text;
}

std::string Text::to_utf8() const { return fuda::to_utf8(view()); }

std::string to_utf8(std::u32string_view characters) {
  if (is_ascii(characters)) return {characters.begin(), characters.end()};
  std::string bytes;
  bytes.reserve(characters.size());
  for (const char32_t code : characters) append_utf8(bytes, code);
  return bytes;
}

std::string record_type_name(Value type) {
  std::span<const Value> parts(&type, 1);
  if (type.is<Record>()) parts = type.as<Record>().elements();
  if (type.is<Vector>()) parts = type.as<Vector>().elements();
  const auto symbol = std::ranges::find_if(parts, is_scheme_symbol);
  if (symbol == parts.end()) return "record";
  const std::string_view name = symbol->as<Symbol>().name().view();
  const bool bracketed = name.size() > 2 && name.starts_with('<') && name.ends_with('>');
  return std::string(bracketed ? name.substr(1, name.size() - 2) : name);
}

std::span<const Value> written_parts(Value value) {
  if (value.is<Cons>()) return {&value.as<Cons>().fields().car, 2};
  if (value.is<Vector>()) return value.as<Vector>().elements();
  if (value.is<MultipleValues>()) return value.as<MultipleValues>().elements();
  return value.is<Record>() ? shown_fields(value.as<Record>()) : std::span<const Value>();
}

Symbol scheme_symbol(std::string_view name) {
  return name == "nil" ? nil_symbol.get() : intern(name);
}

}  // namespace fuda
