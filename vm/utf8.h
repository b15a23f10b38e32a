// UTF-8, one character at a time.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fuda {

inline constexpr char32_t replacement_character = 0xfffd;

// Whether a character can have this code: it is within Unicode's range, and no surrogate.
constexpr bool is_scalar_value(std::int64_t code) {
  return code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

template <class Code>
bool is_ascii(std::basic_string_view<Code> codes) {
  char32_t all = 0;
  for (const Code code : codes) all |= static_cast<char32_t>(code);
  return all < 0x80;
}

inline void append_utf8(std::string& bytes, char32_t code) {
  constexpr char32_t lead_bits[] = {0, 0xc0, 0xe0, 0xf0};
  int more = 0;
  for (const char32_t limit : {0x80U, 0x800U, 0x10000U}) more += code >= limit ? 1 : 0;
  bytes += static_cast<char>(lead_bits[more] | code >> (6 * more));
  while (more-- > 0) bytes += static_cast<char>(0x80 | (code >> (6 * more) & 0x3f));
}

// The length of the sequence that starts with this byte; 1 if none can.
constexpr std::size_t utf8_length(char lead) {
  const auto byte = static_cast<unsigned char>(lead);
  return byte < 0xc2 || byte > 0xf4 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
}

// Takes the first character off `bytes`, which is not empty. If it is ill-formed, takes one byte
// and gives nothing.
[[gnu::always_inline]] inline std::optional<char32_t> take_utf8(std::string_view& bytes) {
  constexpr char32_t least_code[] = {0, 0x100, 0x80, 0x800, 0x10000};
  const std::string_view sequence = bytes.substr(0, utf8_length(bytes[0]));
  const std::size_t length = utf8_length(bytes[0]);
  char32_t code = static_cast<unsigned char>(bytes[0]);
  bytes.remove_prefix(1);
  if (code < 0x80) return code;
  if (sequence.size() < length) return std::nullopt;
  code &= 0x7fU >> length;
  for (const char byte : sequence.substr(1)) {
    if ((byte & 0xc0) != 0x80) return std::nullopt;
    code = code << 6 | (byte & 0x3f);
  }
  if (code < least_code[length] || !is_scalar_value(code)) return std::nullopt;
  bytes.remove_prefix(length - 1);
  return code;
}

// How many bytes at the start are well-formed.
inline std::size_t well_formed_utf8(std::string_view bytes) {
  if (is_ascii(bytes)) return bytes.size();
  for (std::string_view rest = bytes; !rest.empty();) {
    if (!take_utf8(rest)) return bytes.size() - rest.size() - 1;
  }
  return bytes.size();
}

}  // namespace fuda
