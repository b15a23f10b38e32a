// Strings as rows of bytes or of bits, and conversions between strings and integers.

#include <atomic>
#include <functional>
#include <numeric>

#include "builtins/counts.h"
#include "builtins/text.h"
#include "vm/number/integer.h"
#include "vm/variables.h"

namespace fuda {
namespace {

constexpr std::size_t byte_bits = 8;
constexpr int hexadecimal = 16;

unsigned char& byte_at(String string, Fixnum index) {
  return reinterpret_cast<unsigned char*>(string.data())[index_below(index, string.size())];
}

struct Bit {
  Bit(String string, Fixnum index) {
    const std::size_t position = index_below(index, string.size() * byte_bits);
    byte = reinterpret_cast<unsigned char*>(string.data()) + position / byte_bits;
    mask = 0x80U >> position % byte_bits;
  }
  bool get() const { return (load_shared(*byte) & mask) != 0; }
  // Another process may be setting a bit of the same byte.
  void set(bool on) const {
    const std::atomic_ref shared(*byte);
    on ? shared.fetch_or(mask) : shared.fetch_and(~mask);
  }

  unsigned char* byte;
  unsigned char mask;
};

// At how many positions a piece of the one size fits into a string of the other.
std::size_t places_for(std::size_t piece, std::size_t whole) {
  return piece > whole ? 0 : whole - piece + 1;
}

template <class Operation>
String amend(StringLike target, StringLike source, std::optional<Fixnum> from,
             Operation operation) {
  const String to = target.string();
  const String bytes = source.string();
  const std::size_t start = index_below(from.value_or(0), places_for(bytes.size(), to.size()));
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    to.data()[start + i] = static_cast<char>(operation(to.at(start + i), bytes.at(i)));
  }
  return to;
}

Integer cut_out(std::string_view bytes, Fixnum position, Fixnum length) {
  const std::size_t start = not_negative(position);
  const std::size_t size = index_below(length, places_for(start, bytes.size()));
  return integers::from_bytes(bytes.substr(start, size));
}

String spread(Integer integer, std::size_t length) {
  gc::require_room(length);
  const String bytes = String::uninitialized(length);
  integers::to_bytes(integer, {bytes.data(), length});
  return bytes;
}

bool all_digits(std::string_view text, int radix) {
  return std::ranges::all_of(text, [radix](char digit) { return digit_value(digit) < radix; });
}

Value integer_or_nil(std::string_view text, int radix) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  if (!all_digits(text, radix)) return nil();
  return parse_integer(text, radix, negative);
}

String to_hex_pairs(String bytes) {
  constexpr std::string_view digits = "0123456789abcdef";
  const String pairs = String::uninitialized(2 * bytes.size());
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    pairs.data()[2 * i] = digits[bytes.at(i) / hexadecimal];
    pairs.data()[2 * i + 1] = digits[bytes.at(i) % hexadecimal];
  }
  return pairs;
}

// Two's complement, in as few groups of bytes as leave room for the sign.
String hex_image(Integer integer, std::size_t group) {
  const Integer bits = integer.is_negative() ? integers::subtract(Fixnum(-1), integer) : integer;
  return to_hex_pairs(
      spread(integer, (integers::bit_width(bits) / (group * byte_bits) + 1) * group));
}

Value from_hex_pairs(std::string_view pairs) {
  if (pairs.size() % 2 != 0 || !all_digits(pairs, hexadecimal)) return nil();
  const String bytes = String::uninitialized(pairs.size() / 2);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    bytes.data()[i] =
        static_cast<char>(digit_value(pairs[2 * i]) * hexadecimal + digit_value(pairs[2 * i + 1]));
  }
  return bytes;
}

Value identifier_table() {
  std::string table(std::size_t{1} << byte_bits, '_');
  for (const std::string_view range : {"09", "AZ", "az"}) {
    std::iota(table.begin() + range[0], table.begin() + range[1] + 1, range[0]);
  }
  return String::make(table);
}

SystemVariable c_characters("c-chartable",
                            "A table for translate that turns all but letters and digits into _.",
                            identifier_table);

}  // namespace

BUILTIN("sref", "(sref text index)", "The code of the character of text at index, counting from 0.",
        [](StringLike text, Fixnum index) -> Fixnum {
          return load_shared(byte_at(text.string(), index));
        });
BUILTIN("sset", "(sset text index character)",
        "Stores character in text at index, and returns its code.",
        [](StringLike text, Fixnum index, CharacterCode character) -> Fixnum {
          const unsigned char code = character.code();
          store_shared(byte_at(text.string(), index), code);
          return code;
        });

BUILTIN("bref", "(bref text index)",
        "Whether the bit of text at index is set. Bit 0 is the highest of the first character.",
        [](StringLike text, Fixnum index) { return Bit(text.string(), index).get(); });
BUILTIN("bset", "(bset text index value)",
        "Sets the bit of text at index, or clears it if value is nil. Returns value.",
        [](StringLike text, Fixnum index, Value value) {
          Bit(text.string(), index).set(value != nil());
          return value;
        });

#define AMEND(name, help, operation)                                             \
  BUILTIN(name, "(" name " target source [from])",                               \
          help " target, from index 0 or from on, and returns target.",          \
          [](StringLike target, StringLike source, std::optional<Fixnum> from) { \
            return amend(target, source, from, operation);                       \
          })

AMEND("string-amend", "Copies the characters of source over those of",
      [](unsigned /*old*/, unsigned code) { return code; });
AMEND("string-amend-and", "Ands the bits of source into those of", std::bit_and());
AMEND("string-amend-or", "Ors the bits of source into those of", std::bit_or());
AMEND("string-amend-xor", "Exclusive-ors the bits of source into those of", std::bit_xor());

BUILTIN("cutout", "(cutout text position length)",
        "The unsigned integer in length bytes of text from position on, the highest first.",
        [](StringLike text, Fixnum position, Fixnum length) {
          return cut_out(text.view(), position, length);
        });
BUILTIN("spread", "(spread integer length)",
        "A new string of the low length bytes of integer in two's complement, the highest first.",
        [](Integer integer, Fixnum length) { return spread(integer, not_negative(length)); });

BUILTIN("number-image", "(number-image integer)", "A string of integer in decimal.",
        [](Integer integer) { return String::make(integer_to_string(integer)); });
BUILTIN("number-value", "(number-value text)",
        "The integer that text gives in decimal, or nil if it gives none.",
        [](StringLike text) { return integer_or_nil(text.view(), 10); });
BUILTIN("hex-image", "(hex-image integer [brief])",
        "A string of integer in hexadecimal two's complement. The digits come in sixes, or in "
        "pairs if brief is true.",
        [](Integer integer, std::optional<Value> brief) {
          return hex_image(integer, brief.value_or(nil()) == nil() ? 3 : 1);
        });
BUILTIN("hex-value", "(hex-value text)",
        "The integer that text gives in hexadecimal, or nil if it gives none.",
        [](StringLike text) { return integer_or_nil(text.view(), hexadecimal); });
BUILTIN("string-hex-image", "(string-hex-image text)",
        "A string of two hexadecimal digits for each character of text.",
        [](StringLike text) { return to_hex_pairs(text.string()); });
BUILTIN(
    "string-hex-value", "(string-hex-value text)",
    "The string whose codes text gives as pairs of hexadecimal digits, or nil if it gives none.",
    [](StringLike text) { return from_hex_pairs(text.view()); });

}  // namespace fuda
