#include "vm/number/numeral.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#include "vm/number/tower.h"

namespace fuda {
namespace {

constexpr int decimal = 10;

char ascii_lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

Integer radix_power(int radix, std::int64_t exponent) {
  return integers::power(Fixnum(radix), static_cast<std::uint64_t>(exponent));
}

// The number digits * radix^exponent, as a point or an exponent has it.
struct Positional {
  std::string digits;
  std::int64_t exponent;
  int radix;

  Rational exact() const {
    const auto whole = parse_integer(digits, radix, false).as<Integer>();
    if (whole.is_zero()) return whole;
    const Integer scale = radix_power(radix, std::abs(exponent));
    return exponent < 0 ? tower::fraction(whole, scale) : integers::multiply(whole, scale);
  }

  double nearest() const {
    if (radix != decimal) return tower::to_double(exact());
    const std::string text = digits + 'e' + std::to_string(exponent);
    double number = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc()) {
      return number;
    }
    const std::size_t zeros = digits.find_first_not_of('0');
    const bool is_large =
        zeros != std::string::npos && static_cast<std::int64_t>(digits.size() - zeros) > -exponent;
    return is_large ? std::numeric_limits<double>::infinity() : 0;
  }
};

class NumeralParser {
 public:
  NumeralParser(std::string_view text, int radix) : rest_(text), radix_(radix) {}

  std::optional<AnyNumber> parse() {
    if (!take_prefixes()) return std::nullopt;
    const std::string_view start = rest_;
    const std::optional<Real> first = take_real();
    if (first && rest_.empty()) return first;
    if (first && take("@")) {
      const std::optional<Real> angle = take_real();
      if (!angle || !rest_.empty()) return std::nullopt;
      return polar(*first, *angle);
    }
    const bool has_real_part = first && at_sign();
    if (!has_real_part) rest_ = start;
    const std::optional<Real> imaginary = take_imaginary();
    if (!imaginary) return std::nullopt;
    return tower::rectangular(has_real_part ? *first : Fixnum(0), *imaginary);
  }

 private:
  // Takes the word, which is given in lower case, if it comes next in either case.
  bool take(std::string_view word) {
    if (!std::ranges::equal(rest_.substr(0, word.size()), word, {}, ascii_lower)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }
  bool at_sign() const { return rest_.starts_with('+') || rest_.starts_with('-'); }
  // Returns whether there was a minus.
  bool take_sign() { return !take("+") && take("-"); }

  std::string_view take_digits() {
    std::size_t count = 0;
    while (count < rest_.size() && digit_value(rest_[count]) < radix_) ++count;
    return std::exchange(rest_, rest_.substr(count)).substr(0, count);
  }

  bool take_prefixes() {
    for (bool has_radix = false; take("#");) {
      if (!exactness_ && take("e")) {
        exactness_ = Exactness::exact;
      } else if (!exactness_ && take("i")) {
        exactness_ = Exactness::inexact;
      } else {
        radix_ = take("b") ? 2 : take("o") ? 8 : take("d") ? decimal : take("x") ? 16 : 0;
        if (radix_ == 0 || std::exchange(has_radix, true)) return false;
      }
    }
    return true;
  }

  // It must end the text.
  std::optional<Real> take_imaginary() {
    if (!at_sign() || ascii_lower(rest_.back()) != 'i') return std::nullopt;
    rest_.remove_suffix(1);
    if (rest_.size() == 1) return as_asked(Fixnum(take_sign() ? -1 : 1));
    const std::optional<Real> part = take_real();
    return rest_.empty() ? part : std::nullopt;
  }

  std::optional<Real> take_real() {
    using Limits = std::numeric_limits<double>;
    const bool may_be_special = at_sign() && exactness_ != Exactness::exact;
    const bool negative = take_sign();
    if (may_be_special && take("nan.0")) return Flonum::make(Limits::quiet_NaN());
    const std::optional<Real> size =
        may_be_special && take("inf.0") ? Flonum::make(Limits::infinity()) : take_unsigned();
    return size && negative ? tower::negate(*size).real() : size;
  }

  std::optional<Real> take_unsigned() {
    const std::string_view whole = take_digits();
    if (!whole.empty() && take("/")) {
      const Integer denominator = integer_of(take_digits());
      if (denominator.is_zero()) return std::nullopt;
      return as_asked(tower::fraction(integer_of(whole), denominator));
    }
    const bool has_point = take(".");
    const std::string_view fraction = take_digits();
    if (whole.empty() && fraction.empty()) return std::nullopt;
    const std::optional<std::int64_t> exponent = take_exponent();
    if (!has_point && !exponent) return as_asked(integer_of(whole));
    const Positional number{std::string(whole).append(fraction),
                            exponent.value_or(0) - std::ssize(fraction), radix_};
    if (exactness_ == Exactness::exact) return number.exact();
    return Flonum::make(number.nearest());
  }

  // Takes nothing unless a whole exponent comes next.
  std::optional<std::int64_t> take_exponent() {
    // So far out that no digits can bring the number back into range.
    constexpr std::int64_t largest = std::int64_t{1} << 56;
    constexpr std::string_view markers = "esfdl";
    if (radix_ != decimal || rest_.empty()) return std::nullopt;
    if (markers.find(ascii_lower(rest_[0])) == std::string_view::npos) return std::nullopt;
    const std::string_view start = std::exchange(rest_, rest_.substr(1));
    const bool negative = take_sign();
    const std::string_view digits = take_digits();
    if (digits.empty()) {
      rest_ = start;
      return std::nullopt;
    }
    std::int64_t size = 0;
    for (const char digit : digits) size = std::min(size * decimal + digit_value(digit), largest);
    return negative ? -size : size;
  }

  Integer integer_of(std::string_view digits) const {
    return parse_integer(digits, radix_, false).as<Integer>();
  }
  Real as_asked(Real x) const {
    return exactness_ == Exactness::inexact ? tower::inexact(x).real() : x;
  }
  std::optional<AnyNumber> polar(Real magnitude, Real angle) const {
    const AnyNumber z = tower::polar(magnitude, angle);
    if (z.is_exact() || exactness_ != Exactness::exact) return z;
    if (!std::isfinite(std::abs(tower::to_complex(z)))) return std::nullopt;
    return tower::exact(z);
  }

  enum class Exactness { exact, inexact };

  std::string_view rest_;
  int radix_;
  std::optional<Exactness> exactness_;
};

// The point goes after `point` of the digits; zeros fill any gap, and stand on each side of it.
std::string with_point(std::string digits, std::int64_t point) {
  if (point <= 0) return "0." + std::string(static_cast<std::size_t>(-point), '0') + digits;
  const auto place = static_cast<std::size_t>(point);
  if (digits.size() <= place) digits.resize(place + 1, '0');
  return digits.insert(place, 1, '.');
}

// Of a finite number that is not negative.
std::string shortest_decimal(double number) {
  constexpr int least_plain_exponent = -7;
  constexpr int most_plain_exponent = 20;
  std::array<char, 32> buffer{};
  const char* const end =
      std::to_chars(buffer.begin(), buffer.end(), number, std::chars_format::scientific).ptr;
  const char* const marker = std::find(buffer.cbegin(), end, 'e');
  std::string digits(buffer.cbegin(), marker);
  std::erase(digits, '.');
  int size = 0;
  std::from_chars(marker + 2, end, size);
  const int exponent = marker[1] == '-' ? -size : size;
  if (exponent > least_plain_exponent && exponent <= most_plain_exponent) {
    return with_point(digits, exponent + 1);
  }
  return with_point(digits, 1) + 'e' + marker[1] + std::to_string(size);
}

// Likewise. Only decimals have exponents, so this takes places until they tell the number apart.
std::string shortest_positional(double number, int radix) {
  const Rational x = tower::exact(Real(Flonum::make(number)));
  for (std::int64_t places = 0;; ++places) {
    const Integer scale = radix_power(radix, places);
    const auto whole =
        tower::round(tower::multiply(x, scale).real(), tower::Rounding::nearest).as<Integer>();
    if (tower::to_double(tower::fraction(whole, scale)) != number) continue;
    const std::string digits = integer_to_string(whole, radix);
    return with_point(digits, std::ssize(digits) - places);
  }
}

std::string real_to_string(Real x, int radix) {
  if (x.is<Integer>()) return integer_to_string(x, radix);
  if (x.is<Ratio>()) {
    return integer_to_string(x.as<Ratio>().numerator(), radix) + '/' +
           integer_to_string(x.as<Ratio>().denominator(), radix);
  }
  const double number = x.as<Flonum>().get();
  if (std::isnan(number)) return "+nan.0";
  if (std::isinf(number)) return number > 0 ? "+inf.0" : "-inf.0";
  const double size = std::abs(number);
  const std::string text =
      radix == decimal ? shortest_decimal(size) : shortest_positional(size, radix);
  return std::signbit(number) ? '-' + text : text;
}

}  // namespace

std::optional<Value> parse_number(std::string_view text, int radix) {
  return NumeralParser(text, radix).parse();
}

std::string number_to_string(Value number, int radix) {
  if (!number.is<Complex>()) return real_to_string(number.as<Real>(), radix);
  const auto z = number.as<Complex>();
  // Where i is a digit, an imaginary part alone would read as a real number.
  const bool omit_real = tower::is_exact_zero(z.real()) && digit_value('i') >= radix;
  std::string text = omit_real ? "" : real_to_string(z.real(), radix);
  std::string imaginary = real_to_string(z.imaginary(), radix);
  if (imaginary[0] != '-' && imaginary[0] != '+') text += '+';
  if (imaginary == "1" || imaginary == "-1") imaginary.pop_back();
  return text + imaginary + 'i';
}

}  // namespace fuda
