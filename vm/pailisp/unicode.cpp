#include "vm/pailisp/unicode.h"

#include <algorithm>
#include <clocale>
#include <cwctype>
#include <iterator>

namespace fuda::unicode {
namespace {

constexpr char32_t latin1_end = 0x100;
constexpr char32_t latin1_case_distance = 'a' - 'A';

bool within(char32_t code, char32_t first, char32_t last) { return code >= first && code <= last; }

// Null if the system has none. Opening it takes time, so only a character beyond Latin-1 does.
locale_t utf8_locale() {
  static const locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return locale;
}

bool locale_test(int (*test)(wint_t, locale_t), char32_t code) {
  return utf8_locale() != nullptr && test(code, utf8_locale()) != 0;
}

char32_t locale_map(wint_t (*map)(wint_t, locale_t), char32_t code) {
  return utf8_locale() != nullptr ? map(code, utf8_locale()) : code;
}

bool is_latin1_capital(char32_t code) {
  return within(code, 'A', 'Z') || (within(code, U'À', U'Þ') && code != U'×');
}

// The ten digits of a script always lie in a row, and these are the zeros.
constexpr std::u32string_view digit_zeros =
    U"0\u0660\u06f0\u07c0\u0966\u09e6\u0a66\u0ae6\u0b66\u0be6\u0c66\u0ce6\u0d66\u0de6\u0e50\u0ed0"
    U"\u0f20\u1040\u1090\u17e0\u1810\u1946\u19d0\u1a80\u1a90\u1b50\u1bb0\u1c40\u1c50\ua620\ua8d0"
    U"\ua900\ua9d0\ua9f0\uaa50\uabf0\uff10\U000104a0\U00010d30\U00011066\U000110f0\U00011136"
    U"\U000111d0\U000112f0\U00011450\U000114d0\U00011650\U000116c0\U00011730\U000118e0\U00011950"
    U"\U00011c50\U00011d50\U00011da0\U00016a60\U00016ac0\U00016b50\U0001d7ce\U0001d7d8\U0001d7e2"
    U"\U0001d7ec\U0001d7f6\U0001e140\U0001e2f0\U0001e950\U0001fbf0";

// Small letters that have no capital of one character, each between a space and what it is made of.
constexpr std::u32string_view compounds =
    U" ßss ŉ\u02bcn ǰj\u030c \u0390ι\u0308\u0301 \u03b0υ\u0308\u0301 ևեւ ẖh\u0331 ẗt\u0308"
    U" ẘw\u030a ẙy\u030a ẚa\u02be \u1f50υ\u0313 \u1f52υ\u0313\u0300 \u1f54υ\u0313\u0301"
    U" \u1f56υ\u0313\u0342 \u1fb2\u1f70ι \u1fb3αι \u1fb4\u03acι \u1fb6α\u0342 \u1fb7α\u0342ι"
    U" \u1fc2\u1f74ι \u1fc3ηι \u1fc4\u03aeι \u1fc6η\u0342 \u1fc7η\u0342ι \u1fd2ι\u0308\u0300"
    U" \u1fd3ι\u0308\u0301 \u1fd6ι\u0342 \u1fd7ι\u0308\u0342 \u1fe2υ\u0308\u0300"
    U" \u1fe3υ\u0308\u0301 \u1fe4ρ\u0313 \u1fe6υ\u0342 \u1fe7υ\u0308\u0342 \u1ff2\u1f7cι"
    U" \u1ff3ωι \u1ff4\u03ceι \u1ff6ω\u0342 \u1ff7ω\u0342ι ﬀff ﬁfi ﬂfl ﬃffi ﬄffl ﬅst ﬆst ﬓմն"
    U" ﬔմե ﬕմի ﬖվն ﬗմխ";

constexpr std::u32string_view dotted_small_i = U"i\u0307";

// Appends the letters that a compound is made of, or else the character itself.
void append_parts(std::u32string& text, char32_t code) {
  const char32_t small = code == U'ẞ' ? code : lower(code);
  // Three rows of Greek vowels with an iota below repeat the rows of those without.
  if (within(small, 0x1f80, 0x1faf)) {
    constexpr char32_t rows[] = {0x1f00, 0x1f20, 0x1f60};
    text += {rows[(small - 0x1f80) / 16] + small % 8, U'ι'};
    return;
  }
  const std::size_t at = compounds.find(small, 1);
  if (at != std::u32string_view::npos && compounds[at - 1] == ' ') {
    const std::u32string_view rest = compounds.substr(at + 1);
    text += rest.substr(0, rest.find(' '));
  } else {
    text += code;
  }
}

// A capital joined to a small letter, as ǅ is. The C library gives these a case, and Unicode none.
bool is_titlecase(char32_t code) {
  const char32_t small = lower(code);
  return small != code && (upper(code) != code || within(small, 0x1f80, 0x1faf) ||
                           small == 0x1fb3 || small == 0x1fc3 || small == 0x1ff3);
}

bool is_cased(char32_t code) { return lower(code) != code || is_upper(code) || is_lower(code); }

// Accents, and the punctuation that can stand within a word.
bool is_ignored_by_case(char32_t code) {
  return within(code, 0x300, 0x36f) ||
         std::u32string_view(U"'.:^`\u00ad·’").find(code) != std::u32string_view::npos;
}

template <class Iterator>
bool cased_comes_next(Iterator from, Iterator end) {
  from = std::find_if_not(from, end, is_ignored_by_case);
  return from != end && is_cased(*from);
}

}  // namespace

bool is_alphabetic(char32_t code) {
  if (code < latin1_end) return is_upper(code) || is_lower(code);
  // The C library counts the digits of other scripts among the letters.
  return locale_test(iswalpha_l, code) && !digit(code);
}

bool is_upper(char32_t code) {
  return code < latin1_end ? is_latin1_capital(code)
                           : locale_test(iswupper_l, code) && !is_titlecase(code);
}

bool is_lower(char32_t code) {
  if (code >= latin1_end) return locale_test(iswlower_l, code) && !is_titlecase(code);
  return upper(code) != code || code == U'ß' || code == U'ª' || code == U'º';
}

bool is_whitespace(char32_t code) {
  if (code < 0x80) return code == ' ' || within(code, '\t', '\r');
  constexpr std::u32string_view others = U"\x85\u00a0\u1680\u2028\u2029\u202f\u205f\u3000";
  return within(code, 0x2000, 0x200a) || others.find(code) != std::u32string_view::npos;
}

std::optional<int> digit(char32_t code) {
  const auto* const after =
      code < latin1_end ? digit_zeros.begin() + 1 : std::ranges::upper_bound(digit_zeros, code);
  const char32_t value = code - *std::prev(after);
  return value < 10 ? std::optional(static_cast<int>(value)) : std::nullopt;
}

char32_t upper(char32_t code) {
  if (code >= latin1_end) return locale_map(towupper_l, code);
  if (is_latin1_capital(code - latin1_case_distance)) return code - latin1_case_distance;
  return code == U'ÿ' ? U'Ÿ' : code == U'\u00b5' ? U'\u039c' : code;
}

char32_t lower(char32_t code) {
  if (code >= latin1_end) return code == U'Ÿ' ? U'ÿ' : locale_map(towlower_l, code);
  return is_latin1_capital(code) ? code + latin1_case_distance : code;
}

char32_t fold(char32_t code) {
  if (code < 0x80) return lower(code);
  if (code == U'İ' || code == U'ı') return code;
  // By way of the capital, all the small forms of a letter meet. Cherokee stays there.
  const char32_t capital = upper(code);
  return within(capital, 0x13a0, 0x13f5) ? capital : lower(capital);
}

std::u32string upper(std::u32string_view text) {
  std::u32string result;
  for (const char32_t code : text) {
    if (code < 0x80) {
      result += code;
    } else {
      append_parts(result, code);
    }
  }
  for (char32_t& code : result) code = upper(code);
  return result;
}

std::u32string lower(std::u32string_view text) {
  std::u32string result;
  for (const auto* at = text.begin(); at != text.end(); ++at) {
    if (*at == U'İ') {
      result += dotted_small_i;
    } else if (*at == U'Σ' && cased_comes_next(std::reverse_iterator(at), text.rend()) &&
               !cased_comes_next(at + 1, text.end())) {
      result += U'ς';
    } else {
      result += lower(*at);
    }
  }
  return result;
}

std::u32string fold(std::u32string_view text) {
  std::u32string result;
  for (const char32_t code : text) {
    if (code < 0x80) {
      result += lower(code);
    } else if (code == U'İ') {
      result += dotted_small_i;
    } else {
      append_parts(result, fold(code));
    }
  }
  return result;
}

}  // namespace fuda::unicode
