// UtiLisp's coercions for parameters that are strings and characters.

#pragma once

#include <string_view>

#include "gc/objects.h"
#include "gc/symbol.h"

namespace fuda {

// A string, or a symbol that stands for its print name.
class StringLike : public Value {
 public:
  static constexpr const char* description = "a string or a symbol";
  static bool test(Value value) { return value.is<String>() || value.is<Symbol>(); }

  String string() const { return is<Symbol>() ? as<Symbol>().name() : as<String>(); }
  std::string_view view() const { return string().view(); }
  std::size_t size() const { return string().size(); }
};

// A byte's code, or a StringLike that stands for its first character, or for 0 if it is empty.
class CharacterCode : public Value {
 public:
  static constexpr std::size_t count = 256;
  static constexpr const char* description =
      "a character (a code from 0 to 255, or a string or a symbol)";
  static bool test(Value value) {
    if (value.is<Fixnum>()) return static_cast<Word>(value.as<Fixnum>().get()) < count;
    return value.is<StringLike>();
  }

  unsigned char code() const {
    if (is<Fixnum>()) return static_cast<unsigned char>(as<Fixnum>().get());
    const String string = as<StringLike>().string();
    return string.size() == 0 ? 0 : string.at(0);
  }
  char get() const { return static_cast<char>(code()); }
};

}  // namespace fuda
