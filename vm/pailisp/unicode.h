// The classes and cases of characters. Latin-1 is worked out here. For the rest this asks the C
// library's C.UTF-8 locale, and without that locale those characters are no letters and have no
// case.

#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace fuda::unicode {

bool is_alphabetic(char32_t code);
bool is_upper(char32_t code);
bool is_lower(char32_t code);
bool is_whitespace(char32_t code);
// The value of a decimal digit of any script.
std::optional<int> digit(char32_t code);

// The simple mappings, of one character to one.
char32_t upper(char32_t code);
char32_t lower(char32_t code);
char32_t fold(char32_t code);

// The full mappings, which may change the length and look at a letter's neighbours.
std::u32string upper(std::u32string_view text);
std::u32string lower(std::u32string_view text);
std::u32string fold(std::u32string_view text);

}  // namespace fuda::unicode
