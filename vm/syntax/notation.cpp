#include "vm/syntax/notation.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <utility>

#include "vm/number/integer.h"

namespace fuda {
namespace {

constexpr std::string_view digit_names = "0123456789abcdef";

char lower_case(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

// Takes the parts of a number off the front of a token.
class Scanner {
 public:
  Scanner(std::string_view token, Readtable readtable) : rest_(token), readtable_(readtable) {}

  bool is_done() const { return rest_.empty(); }

  bool take(syntax::Bits bit) {
    if (!has(0, bit)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  // Whether there is a minus.
  bool take_sign() {
    const bool negative = has(0, syntax::alternate);
    return take(syntax::sign) && negative;
  }

  std::string_view take_digits() {
    std::size_t count = 0;
    while (has(count, syntax::digit) && rest_[count] >= '0' && rest_[count] <= '9') ++count;
    const std::string_view digits = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return digits;
  }

 private:
  bool has(std::size_t index, syntax::Bits bit) const {
    return index < rest_.size() &&
           (readtable_[static_cast<unsigned char>(rest_[index])] & bit) != 0;
  }

  std::string_view rest_;
  Readtable readtable_;
};

// `digits` times ten to the power `exponent`, correctly rounded.
double scale(std::string digits, std::int64_t exponent) {
  digits.erase(0, digits.find_first_not_of('0'));
  const bool is_large = !digits.empty() && exponent + std::ssize(digits) > 0;
  const std::string text = '0' + digits + 'e' + std::to_string(exponent);
  // Out of range, from_chars leaves this as it is.
  double number = is_large ? std::numeric_limits<double>::infinity() : 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

std::int64_t saturated_value(std::string_view digits) {
  constexpr std::int64_t limit = std::int64_t{1} << 50;
  std::int64_t value = 0;
  for (const char digit : digits) value = std::min(limit, value * 10 + (digit - '0'));
  return value;
}

struct Decimal {
  std::string digits;
  int exponent;  // With the point before the first digit.
};

// With no `count`, the fewest digits that tell the number from its neighbours.
Decimal to_decimal(double magnitude, std::optional<int> count) {
  std::string text(static_cast<std::size_t>(count.value_or(0)) + 32, '\0');
  char* const first = text.data();
  char* const last = first + text.size();
  constexpr auto format = std::chars_format::scientific;
  if (count) {
    std::to_chars(first, last, magnitude, format, *count - 1);
  } else {
    std::to_chars(first, last, magnitude, format);
  }
  const std::size_t mark = text.find('e');
  const int exponent = magnitude == 0 ? 0 : std::stoi(text.substr(mark + 1)) + 1;
  text.resize(mark);
  std::erase(text, '.');
  return {text, exponent};
}

}  // namespace

std::optional<Value> parse_number(std::string_view token, Readtable readtable) {
  Scanner scanner(token, readtable);
  const bool negative = scanner.take_sign();
  const std::string_view whole = scanner.take_digits();
  if (whole.empty()) return std::nullopt;
  if (scanner.is_done()) return parse_integer(whole, 10, negative);

  const std::string_view fraction = scanner.take(syntax::point) ? scanner.take_digits() : "";
  std::int64_t exponent = 0;
  if (scanner.take(syntax::exponent)) {
    const bool negative_exponent = scanner.take_sign();
    const std::string_view digits = scanner.take_digits();
    if (digits.empty()) return std::nullopt;
    exponent = negative_exponent ? -saturated_value(digits) : saturated_value(digits);
  }
  if (!scanner.is_done()) return std::nullopt;
  const double size = scale(std::string(whole).append(fraction), exponent - std::ssize(fraction));
  return Flonum::make(negative ? -size : size);
}

std::optional<Value> parse_twos_complement(std::string_view digits, int radix) {
  const std::string_view names = digit_names.substr(0, static_cast<std::size_t>(radix));
  const auto value_of = [names](char digit) { return names.find(lower_case(digit)); };
  const auto is_digit = [&](char digit) { return value_of(digit) != std::string_view::npos; };
  if (digits.empty() || !std::ranges::all_of(digits, is_digit)) return std::nullopt;
  if (value_of(digits.front()) < names.size() / 2) return parse_integer(digits, radix, false);

  // The magnitude is the complement plus one. The first digit's complement has room for a carry.
  std::string magnitude(digits);
  std::size_t carry = 1;
  for (auto digit = magnitude.rbegin(); digit != magnitude.rend(); ++digit) {
    const std::size_t sum = names.size() - 1 - value_of(*digit) + carry;
    *digit = names[sum % names.size()];
    carry = sum / names.size();
  }
  return parse_integer(magnitude, radix, true);
}

std::optional<Fixnum> parse_character(std::string_view name) {
  static constexpr std::pair<std::string_view, int> names[] = {
      {"null", 0},  {"backspace", 8}, {"tab", 9},     {"newline", 10}, {"linefeed", 10},
      {"page", 12}, {"return", 13},   {"escape", 27}, {"space", 32},   {"rubout", 127}};
  if (name.size() == 1) return Fixnum(static_cast<unsigned char>(name.front()));
  for (const auto& [known, code] : names) {
    if (std::ranges::equal(name, known, {}, lower_case)) return Fixnum(code);
  }
  return std::nullopt;
}

void append_flonum(std::string& text, double number, std::size_t digits) {
  // No double has more significant digits than this.
  constexpr std::size_t exact_digits = 800;
  text += std::signbit(number) ? '-' : '+';
  if (!std::isfinite(number)) {
    text += std::isnan(number) ? "nan" : "infinity";
    return;
  }
  gc::require_room(digits);
  const double magnitude = std::fabs(number);
  Decimal rounded = to_decimal(magnitude, static_cast<int>(std::min(digits, exact_digits)));
  const int exponent = to_decimal(magnitude, std::nullopt).exponent;
  if (rounded.exponent > exponent) {
    // UtiLisp does not renormalise after rounding up: 0.99999999 is +1.0000000^+00.
    text.append("1.").append(digits, '0');
    rounded.exponent = exponent;
  } else {
    text.append("0.").append(rounded.digits).append(digits - rounded.digits.size(), '0');
  }
  text += rounded.exponent < 0 ? "^-" : "^+";
  if (std::abs(rounded.exponent) < 10) text += '0';
  text += std::to_string(std::abs(rounded.exponent));
}

}  // namespace fuda
