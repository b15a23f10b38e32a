// The types of data that PaiLisp adds to UtiLisp's. This folder holds them, the algorithms on them,
// and the list of PaiLisp's primitives; it includes gc/, vm/number and the headers of vm/ itself.

#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "gc/objects.h"
#include "gc/symbol.h"
#include "vm/number/numeral.h"
#include "vm/number/types.h"
#include "vm/utf8.h"

namespace fuda {

// A Scheme string: mutable, with 32 bits for each character.
class Text : public ObjectOf<Kind::text> {
 public:
  static constexpr const char* description = "a string";

  static Text uninitialized(std::size_t size) {
    if (size > Header::max_length) throw gc::HeapExhausted();
    return allocate(Kind::text, size * sizeof(char32_t)).as<Text>();
  }
  static Text make(std::u32string_view characters) {
    const Text text = uninitialized(characters.size());
    std::copy(characters.begin(), characters.end(), text.data());
    return text;
  }
  // Each ill-formed byte becomes the replacement character.
  static Text from_utf8(std::string_view bytes);

  std::size_t size() const { return header().length() / sizeof(char32_t); }
  char32_t* data() const { return body<char32_t>(); }
  std::u32string_view view() const { return {data(), size()}; }
  std::string to_utf8() const;
};

std::string to_utf8(std::u32string_view characters);

class Bytevector : public ObjectOf<Kind::bytevector> {
 public:
  static constexpr const char* description = "a bytevector";

  static Bytevector uninitialized(std::size_t size) {
    return allocate(Kind::bytevector, size).as<Bytevector>();
  }
  static Bytevector make(std::string_view bytes) {
    const Bytevector result = uninitialized(bytes.size());
    std::copy(bytes.begin(), bytes.end(), result.data());
    return result;
  }

  std::size_t size() const { return header().length(); }
  std::uint8_t* data() const { return body<std::uint8_t>(); }
  std::string_view view() const { return {body<char>(), size()}; }
};

// Element 0 is its type, and its fields follow. A type is any object; if it is a record or a vector
// that holds a symbol, the first symbol there is its name.
class Record : public Tuple<Kind::record> {
 public:
  static constexpr const char* description = "a record";
  static Record of(std::span<const Value> type_and_fields) {
    return holding(type_and_fields).as<Record>();
  }
  Value type() const { return field(0); }
};

// Without the angle brackets that it may have been defined with; "record" if it has no name.
std::string record_type_name(Value type);

// What `values` returns, unless there is just one.
class MultipleValues : public Tuple<Kind::multiple_values> {
 public:
  static constexpr const char* description = "multiple values";
  static Value of(std::span<const Value> values) {
    return values.size() == 1 ? values[0] : holding(values);
  }
  static Value of(Value first, Value second) {
    const Value both[] = {first, second};
    return holding(both);
  }
};

// The objects that are written as part of this one. An atom has none.
std::span<const Value> written_parts(Value value);

// The interned symbol with this name in UTF-8. Since UtiLisp's nil is Scheme's empty list, the
// name "nil" has a symbol of its own.
Symbol scheme_symbol(std::string_view name);

inline bool is_scheme_symbol(Value value) { return value.is<Symbol>() && value != nil(); }

}  // namespace fuda
