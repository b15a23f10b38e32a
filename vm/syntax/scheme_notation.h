// What Scheme's reader and writer must agree on.

#pragma once

#include <array>
#include <string_view>
#include <utility>

namespace fuda::scheme_notation {

// As in #\space. The writer uses the first name of a character.
inline constexpr std::pair<std::string_view, char32_t> character_names[] = {
    {"null", 0},      {"alarm", 7},    {"backspace", 8}, {"tab", 9},      {"newline", 10},
    {"return", 13},   {"escape", 27},  {"space", 32},    {"delete", 127}, {"nul", 0},
    {"linefeed", 10}, {"altmode", 27}, {"rubout", 127}};

// In a string, a backslash and one of the letters stand for the byte below it.
inline constexpr std::string_view escape_letters = "abtnr";
inline constexpr std::string_view escaped_bytes = "\a\b\t\n\r";

constexpr bool is_blank(int byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
constexpr bool is_digit(int byte) { return byte >= '0' && byte <= '9'; }

inline constexpr auto delimiters = [] {
  std::array<bool, 256> table{};
  for (const char byte : std::string_view(" \t\n\v\f\r()[]\";|")) {
    table[static_cast<unsigned char>(byte)] = true;
  }
  return table;
}();

constexpr bool is_delimiter(char byte) { return delimiters[static_cast<unsigned char>(byte)]; }

constexpr bool may_start_number(char byte) {
  return is_digit(byte) || byte == '+' || byte == '-' || byte == '.';
}

}  // namespace fuda::scheme_notation
