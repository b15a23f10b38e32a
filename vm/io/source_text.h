// Source files as people save them.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fuda {

// Whether a file that starts with these bytes cannot be a program.
bool looks_binary(std::string_view start);

bool has_byte_order_mark(std::string_view bytes);

// The text with LF line ends and a final newline, and without a byte-order mark or a closing
// Ctrl-Z. UTF-16 becomes UTF-8. All other bytes stay as they are: no byte of a multi-byte character
// in UTF-8, EUC-JP or Shift-JIS can end a string, a comment or a symbol.
std::string decode_source(std::string_view bytes);

// UtiLisp's strings are bytes, whereas Scheme's are Unicode.
enum class Decoding : std::uint8_t { bytes, unicode };

// The NAME of "coding: NAME" in the first two lines, as editors write it. Plain ASCII has none,
// whatever it says.
std::optional<std::string> declared_encoding(std::string_view text);

// Nothing if the system does not know the encoding, or the text is not in it.
std::optional<std::string> convert_to_utf8(std::string text, const std::string& encoding);

}  // namespace fuda
