// Strings as text: making, comparing, cutting and searching them. A symbol serves for its name.

#include <bitset>
#include <cstring>

#include "builtins/counts.h"
#include "builtins/text.h"
#include "vm/lists.h"
#include "vm/variables.h"

namespace fuda {
namespace {

constexpr std::size_t absent = std::string_view::npos;

String filled_string(std::size_t size, char filler) {
  gc::require_room(size);
  const String string = String::uninitialized(size);
  std::fill_n(string.data(), size, filler);
  return string;
}

String substring(std::string_view text, std::optional<Fixnum> start, std::optional<Fixnum> end) {
  const std::size_t to = end ? index_below(*end, text.size() + 1) : text.size();
  const std::size_t from = start ? index_below(*start, to + 1) : 0;
  return String::make({text.data() + from, to - from});
}

String concatenate(Rest texts) {
  std::size_t size = 0;
  for (const Value text : texts) size += expect<StringLike>(text).size();
  const String result = String::uninitialized(size);
  // Another process may have given a symbol a name of another length meanwhile.
  std::size_t done = 0;
  for (const Value text : texts) {
    done += text.as<StringLike>().view().copy(result.data() + done, size - done);
  }
  std::fill(result.data() + done, result.data() + size, ' ');
  return result;
}

String reverse_in_place(String string) {
  std::reverse(string.data(), string.data() + string.size());
  return string;
}

// A search may start at or past the end, and then finds nothing there.
std::size_t search_start(std::optional<Fixnum> from) { return not_negative(from.value_or(0)); }

Value index_or_nil(std::size_t index) { return index == absent ? Value(nil()) : Fixnum(index); }

// memmem takes linear time, which std::string_view::find does not promise.
std::size_t find_text(std::string_view key, std::string_view text, std::size_t from) {
  if (from > text.size()) return absent;
  const void* const found = memmem(text.data() + from, text.size() - from, key.data(), key.size());
  if (found == nullptr) return absent;
  return static_cast<std::size_t>(static_cast<const char*>(found) - text.data());
}

using CharacterSet = std::bitset<CharacterCode::count>;

// From one character, or a list of them.
CharacterSet character_set(Value characters) {
  CharacterSet set;
  if (!characters.is<Cons>()) return set.set(expect<CharacterCode>(characters).code());
  resolved(characters, Reach::elements);
  for (const Value item : elements(characters)) set.set(expect<CharacterCode>(item).code());
  return set;
}

Value find_character(const CharacterSet& set, String string, std::optional<Fixnum> from) {
  for (std::size_t i = search_start(from); i < string.size(); ++i) {
    if (set[string.at(i)]) return Fixnum(i);
  }
  return nil();
}

// Only the latest * ever needs to take more of the text, so there is no recursion.
bool matches(std::string_view pattern, std::string_view text) {
  std::size_t p = 0;
  std::size_t after_star = absent;
  std::size_t star_end = 0;
  for (std::size_t i = 0; i < text.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      after_star = ++p;
      star_end = i;
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == text[i])) {
      ++p;
      ++i;
    } else if (after_star != absent) {
      check_interrupt();
      p = after_star;
      i = ++star_end;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', p) == absent;
}

enum class Side { left, right, both };

String trim(Side side, String string, std::optional<Value> characters) {
  const CharacterSet set = character_set(characters.value_or(Fixnum(' ')));
  std::size_t start = 0;
  std::size_t end = string.size();
  while (side != Side::right && start < end && set[string.at(start)]) ++start;
  while (side != Side::left && start < end && set[string.at(end - 1)]) --end;
  return String::make(string.view().substr(start, end - start));
}

String adjust(Side side, std::string_view text, std::size_t width,
              std::optional<CharacterCode> pad) {
  const String result = filled_string(width, pad ? pad->get() : ' ');
  const std::size_t size = std::min(width, text.size());
  if (side == Side::left) {
    text.copy(result.data(), size);
  } else {
    text.copy(result.data() + width - size, size, text.size() - size);
  }
  return result;
}

String replace(std::string_view text, std::string_view old, std::string_view replacement,
               std::size_t most) {
  std::string result;
  for (; most > 0 && !old.empty(); --most) {
    const std::size_t found = find_text(old, text, 0);
    if (found == absent) break;
    gc::require_room(result.size() + found + replacement.size());
    result.append(text.substr(0, found)).append(replacement);
    text.remove_prefix(found + old.size());
  }
  return String::make(result.append(text));
}

String translate(String string, String table) {
  if (table.size() != CharacterCode::count) wrong_type(table, "a string of 256 characters");
  for (std::size_t i = 0; i < string.size(); ++i) string.data()[i] = table.data()[string.at(i)];
  return string;
}

// A table for `translate` that moves the letters from one case to the other.
template <char From, char To>
Value case_table() {
  constexpr int letters = 26;
  const String table = String::uninitialized(CharacterCode::count);
  for (std::size_t code = 0; code < CharacterCode::count; ++code) {
    table.data()[code] = static_cast<char>(code);
  }
  for (int i = 0; i < letters; ++i) table.data()[From + i] = static_cast<char>(To + i);
  return table;
}

SystemVariable lower_case("lower-case", "The table for translate that makes letters lower case.",
                          case_table<'A', 'a'>);
SystemVariable upper_case("upper-case", "The table for translate that makes letters upper case.",
                          case_table<'a', 'A'>);

}  // namespace

BUILTIN("character", "(character x)",
        "The code of x: x itself if it is from 0 to 255, or the first character of a string or of "
        "a symbol's name.",
        [](CharacterCode x) -> Fixnum { return x.code(); });
BUILTIN("string", "(string x)",
        "x as a string: itself, the name of a symbol, or the one character that has the code x.",
        [](Value x) {
          if (x.is<StringLike>()) return x.as<StringLike>().string();
          if (!x.is<CharacterCode>()) wrong_type(x, "a string, a symbol or a code from 0 to 255");
          return filled_string(1, x.as<CharacterCode>().get());
        });
BUILTIN("make-string", "(make-string length [character])",
        "A new string of length characters, each of them character, or else the code 0.",
        [](Count length, std::optional<CharacterCode> character) {
          return filled_string(length.get(), character ? character->get() : '\0');
        });
BUILTIN("string-length", "(string-length text)", "The number of characters in text.",
        [](StringLike text) -> Fixnum { return text.size(); });

BUILTIN("string-equal", "(string-equal x y)", "Whether two strings have the same characters.",
        [](StringLike x, StringLike y) { return x.view() == y.view(); });
BUILTIN("string-lessp", "(string-lessp x y)",
        "Whether the string x comes before y, in the order of the characters' codes.",
        [](StringLike x, StringLike y) { return x.view() < y.view(); });
BUILTIN("string-match", "(string-match pattern text)",
        "Whether all of text fits pattern, in which ? is any character and * any run of them.",
        [](StringLike pattern, StringLike text) { return matches(pattern.view(), text.view()); });

BUILTIN("substring", "(substring text [start [end]])",
        "A new string of the characters of text from index start up to, but not including, end.",
        [](StringLike text, std::optional<Fixnum> start, std::optional<Fixnum> end) {
          return substring(text.view(), start, end);
        });
BUILTIN("string-append", "(string-append text...)", "A new string of the texts one after another.",
        [](Rest texts) { return concatenate(texts); });
BUILTIN("string-reverse", "(string-reverse text)",
        "A new string of the characters of text, last first.",
        [](StringLike text) { return reverse_in_place(String::make(text.view())); });
BUILTIN("string-nreverse", "(string-nreverse text)", "Reverses text in place, and returns it.",
        [](StringLike text) { return reverse_in_place(text.string()); });
BUILTIN("translate", "(translate text table)",
        "Replaces each character of text, in place, by the one at its code in table, a string of "
        "256. Returns text.",
        [](StringLike text, String table) { return translate(text.string(), table); });
BUILTIN("string-change", "(string-change text old new [count])",
        "A copy of text with new for each occurrence of old, or for the first count of them.",
        [](StringLike text, StringLike old, StringLike replacement, std::optional<Count> count) {
          return replace(text.view(), old.view(), replacement.view(),
                         count ? count->get() : text.size());
        });

BUILTIN("string-search", "(string-search key text [from])",
        "The first index in text, from 0 or from on, at which the string key occurs; or nil.",
        [](StringLike key, StringLike text, std::optional<Fixnum> from) {
          return index_or_nil(find_text(key.view(), text.view(), search_start(from)));
        });
BUILTIN("string-search-char", "(string-search-char character text [from])",
        "The first index in text, from 0 or from on, that has character, or one of a list of "
        "them; or nil.",
        [](Value characters, StringLike text, std::optional<Fixnum> from) {
          return find_character(character_set(characters), text.string(), from);
        });
BUILTIN("string-search-not-char", "(string-search-not-char character text [from])",
        "The first index in text, from 0 or from on, that has not character, or none of a list of "
        "them; or nil.",
        [](Value characters, StringLike text, std::optional<Fixnum> from) {
          return find_character(~character_set(characters), text.string(), from);
        });

BUILTIN("string-trim", "(string-trim text [character])",
        "A copy of text without the spaces at both ends; or without character, or a list of them.",
        [](StringLike text, std::optional<Value> characters) {
          return trim(Side::both, text.string(), characters);
        });
BUILTIN("string-left-trim", "(string-left-trim text [character])",
        "A copy of text without the spaces at its start; or without character, or a list of them.",
        [](StringLike text, std::optional<Value> characters) {
          return trim(Side::left, text.string(), characters);
        });
BUILTIN("string-right-trim", "(string-right-trim text [character])",
        "A copy of text without the spaces at its end; or without character, or a list of them.",
        [](StringLike text, std::optional<Value> characters) {
          return trim(Side::right, text.string(), characters);
        });
BUILTIN("left-adjust", "(left-adjust text width [pad])",
        "A copy of text made width long at its end: cut, or filled with spaces or pad.",
        [](StringLike text, Count width, std::optional<CharacterCode> pad) {
          return adjust(Side::left, text.view(), width.get(), pad);
        });
BUILTIN("right-adjust", "(right-adjust text width [pad])",
        "A copy of text made width long at its start: cut, or filled with spaces or pad.",
        [](StringLike text, Count width, std::optional<CharacterCode> pad) {
          return adjust(Side::right, text.view(), width.get(), pad);
        });

}  // namespace fuda
