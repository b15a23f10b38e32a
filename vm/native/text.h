// Writes C. All that goes into the text is patterns from Fuda's own source, and numbers.

#pragma once

#include <charconv>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>

namespace fuda::native {

// A number with fixed text around it, such as `s3` or `K[12]`.
struct Term {
  static constexpr std::int64_t no_number = -1;  // For a term that has a prefix and no suffix.

  Term() = default;
  template <std::integral Integer>
  Term(Integer value)  // NOLINT(google-explicit-constructor)
      : number(static_cast<std::int64_t>(value)) {}
  Term(const char* before, std::int64_t value, const char* after = "")
      : prefix(before), number(value), suffix(after) {}

  const char* prefix = "";
  std::int64_t number = 0;
  const char* suffix = "";
};

class CText {
 public:
  // $0 to $9 in the pattern stand for the terms.
  void operator()(const char* pattern, std::initializer_list<Term> terms = {}) {
    (*this)(pattern, std::span(terms.begin(), terms.size()));
  }
  void operator()(const char* pattern, std::span<const Term> terms) {
    if (!is_muted) write(pattern, terms);
  }

  std::string text;
  bool is_muted = false;

 private:
  [[gnu::noinline]] void write(std::string_view pattern, std::span<const Term> terms) {
    for (std::size_t hole = 0; (hole = pattern.find('$')) != std::string_view::npos;) {
      text += pattern.substr(0, hole);
      add(terms[static_cast<std::size_t>(pattern[hole + 1] - '0')]);
      pattern.remove_prefix(hole + 2);
    }
    text += pattern;
  }

  void add(const Term& term) {
    char digits[24];
    if (*term.prefix != '\0') {
      text += term.prefix;
      if (*term.suffix == '\0' && term.number == Term::no_number) return;
    }
    const char* const end = std::to_chars(digits, std::end(digits), term.number).ptr;
    text.append(digits, static_cast<std::size_t>(end - digits));
    if (*term.suffix != '\0') text += term.suffix;
  }
};

}  // namespace fuda::native
