#include "vm/number/integer.h"

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "vm/error.h"
#include "vm/number/limbs.h"

namespace fuda {
namespace {

__extension__ using Wide = __int128;

// Any integer as a sign and limbs. Zero has one limb.
class Magnitude {
 public:
  explicit Magnitude(Integer integer) : negative_(integer.is_negative()) {
    if (integer.is<Fixnum>()) {
      only_limb_ = static_cast<Limb>(std::abs(integer.as<Fixnum>().get()));
    } else {
      limbs_ = integer.as<Bignum>().limbs();
    }
  }
  Magnitude(const Magnitude&) = delete;
  Magnitude& operator=(const Magnitude&) = delete;

  bool is_negative() const { return negative_; }
  Limbs limbs() const { return limbs_; }
  std::size_t size() const { return limbs_.size(); }
  Limb at(std::size_t index) const { return index < size() ? limbs_[index] : 0; }

 private:
  bool negative_;
  Limb only_limb_ = 0;
  Limbs limbs_{&only_limb_, 1};
};

std::strong_ordering compare_limbs(Limbs a, Limbs b) {
  if (a.size() != b.size()) return a.size() <=> b.size();
  std::size_t index = a.size() - 1;
  while (index > 0 && a[index] == b[index]) --index;
  return a[index] <=> b[index];
}

// Turns a new bignum, of which the first `size` limbs are written, into a proper integer.
Integer normalize(Bignum bignum, std::size_t size, bool negative) {
  const Limb* const limbs = bignum.limbs().data();
  while (size > 0 && limbs[size - 1] == 0) --size;
  if (size == 0) return Fixnum(0);
  if (size == 1 && limbs[0] <= static_cast<Limb>(negative ? -Fixnum::min : Fixnum::max)) {
    return Fixnum(negative ? -limbs[0] : limbs[0]);
  }
  bignum.finish(negative, size);
  return bignum;
}

Bignum zeroed(std::size_t size) {
  const Bignum bignum = Bignum::uninitialized(size);
  std::fill_n(bignum.limbs().data(), size, 0);
  return bignum;
}

// Integers of up to 126 bits are the commonest bignums, and the CPU adds them without a loop.
[[gnu::always_inline]] inline bool widen(Integer integer, Wide& wide) {
  if (integer.is<Fixnum>()) {
    wide = integer.as<Fixnum>().get();
    return true;
  }
  const Limbs limbs = integer.as<Bignum>().limbs();
  const Limb upper = limbs.size() > 1 ? limbs[1] : 0;
  if (limbs.size() > 2 || upper >> (limb_bits - 2) != 0) return false;
  wide = static_cast<Wide>(DoubleLimb{upper} << limb_bits | limbs[0]);
  if (integer.as<Bignum>().is_negative()) wide = -wide;
  return true;
}

[[gnu::always_inline]] inline Integer narrow(Wide wide) {
  if (wide >= Fixnum::min && wide <= Fixnum::max) return Fixnum(static_cast<std::int64_t>(wide));
  const auto magnitude = static_cast<DoubleLimb>(wide < 0 ? -wide : wide);
  const auto upper = static_cast<Limb>(magnitude >> limb_bits);
  const Bignum bignum = Bignum::uninitialized(2);
  Limb* const limbs = bignum.limbs().data();
  limbs[0] = static_cast<Limb>(magnitude);
  limbs[1] = upper;
  bignum.finish(wide < 0, upper != 0 ? 2 : 1);
  return bignum;
}

// Out of line, to keep the frames of the short cases small.
[[gnu::noinline]] Integer add_long(Integer a, Integer b, bool negate_b) {
  const Magnitude left(a);
  const Magnitude right(b);
  const bool right_negative = right.is_negative() != negate_b;
  const bool left_leads = std::is_gteq(compare_limbs(left.limbs(), right.limbs()));
  const Limbs larger = (left_leads ? left : right).limbs();
  const Limbs smaller = (left_leads ? right : left).limbs();
  const Bignum result = Bignum::uninitialized(larger.size() + 1);
  Limb* const out = result.limbs().data();
  if (left.is_negative() == right_negative) {
    out[larger.size()] = limbs::add(out, larger, smaller);
  } else {
    limbs::subtract(out, larger, smaller);
    out[larger.size()] = 0;
  }
  return normalize(result, larger.size() + 1, left_leads ? left.is_negative() : right_negative);
}

// Turns the limbs of a magnitude, from the lowest on, into those of its two's complement, or back.
class TwosComplement {
 public:
  explicit TwosComplement(bool negative) : flip_(negative ? ~Limb{0} : 0), carry_(negative) {}

  Limb convert(Limb limb) {
    limb = (limb ^ flip_) + (carry_ ? 1 : 0);
    carry_ = carry_ && limb == 0;
    return limb;
  }

 private:
  Limb flip_;
  bool carry_;
};

Limb combine_limbs(integers::Logic logic, Limb a, Limb b) {
  return logic == integers::Logic::both ? a & b : logic == integers::Logic::either ? a | b : a ^ b;
}

// The limb that starts at this bit of the two.
Limb limb_at_bit(Limb upper, Limb lower, std::size_t bit) {
  return static_cast<Limb>((DoubleLimb{upper} << limb_bits | lower) >> bit);
}

Integer shift_left(Integer integer, std::uint64_t count) {
  const Magnitude magnitude(integer);
  const std::size_t skipped = count / limb_bits;
  const std::size_t size = skipped + magnitude.size() + 1;
  const Bignum result = zeroed(size);
  for (std::size_t i = 0; i <= magnitude.size(); ++i) {
    result.limbs()[skipped + i] =
        limb_at_bit(magnitude.at(i), magnitude.at(i - 1), limb_bits - count % limb_bits);
  }
  return normalize(result, size, magnitude.is_negative());
}

// Rounds towards zero.
Integer shift_right(Integer integer, std::uint64_t count) {
  const Magnitude magnitude(integer);
  const std::size_t dropped = count / limb_bits;
  if (dropped >= magnitude.size()) return Fixnum(0);
  const std::size_t size = magnitude.size() - dropped;
  const Bignum result = Bignum::uninitialized(size);
  for (std::size_t i = 0; i < size; ++i) {
    result.limbs()[i] =
        limb_at_bit(magnitude.at(dropped + i + 1), magnitude.at(dropped + i), count % limb_bits);
  }
  return normalize(result, size, magnitude.is_negative());
}

// Refuses a power that cannot be had, before the squarings that lead up to it take their time.
void require_room_for_power(Integer base, std::uint64_t exponent) {
  constexpr double bytes_of_work_for_each_bit = 1;
  const double bits_of_base = base.is<Fixnum>()
                                  ? std::log2(std::max(1.0, std::abs(integers::to_double(base))))
                                  : static_cast<double>(integers::bit_width(base));
  const double bytes = bits_of_base * static_cast<double>(exponent) * bytes_of_work_for_each_bit;
  gc::require_room(static_cast<std::size_t>(std::min(bytes, double{Header::max_length})));
}

}  // namespace

namespace integers {

Integer add_any(Integer a, Integer b) {
  Wide x = 0;
  Wide y = 0;
  return widen(a, x) && widen(b, y) ? narrow(x + y) : add_long(a, b, false);
}

Integer subtract(Integer a, Integer b) {
  Wide x = 0;
  Wide y = 0;
  return widen(a, x) && widen(b, y) ? narrow(x - y) : add_long(a, b, true);
}

Integer multiply(Integer a, Integer b) {
  if (Fixnum::both(a, b)) return narrow(Wide{a.as<Fixnum>().get()} * b.as<Fixnum>().get());
  const Magnitude left(a);
  const Magnitude right(b);
  Limbs longer = left.limbs();
  Limbs shorter = right.limbs();
  if (longer.size() < shorter.size()) std::swap(longer, shorter);
  const std::size_t size = longer.size() + shorter.size();
  const Bignum product = Bignum::uninitialized(size);
  limbs::multiply(product.limbs().data(), longer, shorter);
  return normalize(product, size, left.is_negative() != right.is_negative());
}

Integer power(Integer base, std::uint64_t exponent) {
  if (exponent == 0) return Fixnum(1);
  require_room_for_power(base, exponent - 1);
  Integer result = base;
  for (std::uint64_t bit = std::bit_floor(exponent) >> 1; bit != 0; bit >>= 1) {
    check_interrupt();
    result = multiply(result, result);
    if ((exponent & bit) != 0) result = multiply(result, base);
  }
  return result;
}

Division divide(Integer dividend, Integer divisor) {
  if (Fixnum::both(dividend, divisor)) {
    const std::int64_t a = dividend.as<Fixnum>().get();
    const std::int64_t b = divisor.as<Fixnum>().get();
    return {narrow(a / b), Fixnum(a % b)};
  }
  const Magnitude a(dividend);
  const Magnitude b(divisor);
  if (a.size() < b.size()) return {Fixnum(0), dividend};
  const std::size_t size = a.size() - b.size() + 1;
  const Bignum quotient = Bignum::uninitialized(size);
  const Bignum remainder = Bignum::uninitialized(b.size());
  limbs::divide(quotient.limbs().data(), remainder.limbs().data(), a.limbs(), b.limbs());
  return {normalize(quotient, size, a.is_negative() != b.is_negative()),
          normalize(remainder, b.size(), a.is_negative())};
}

Integer quotient(Integer dividend, Integer divisor) { return divide(dividend, divisor).quotient; }
Integer remainder(Integer dividend, Integer divisor) { return divide(dividend, divisor).remainder; }

Division floor_divide(Integer dividend, Integer divisor) {
  const Division truncated = divide(dividend, divisor);
  if (truncated.remainder.is_zero() || dividend.is_negative() == divisor.is_negative()) {
    return truncated;
  }
  return {subtract(truncated.quotient, Fixnum(1)), add(truncated.remainder, divisor)};
}

Integer gcd(Integer a, Integer b) {
  if (Fixnum::both(a, b)) return narrow(std::gcd(a.as<Fixnum>().get(), b.as<Fixnum>().get()));
  if (bit_width(a) < bit_width(b)) std::swap(a, b);
  if (b.is_zero()) return absolute(a);
  const Magnitude larger(a);
  const Magnitude smaller(b);
  const Bignum result = Bignum::uninitialized(smaller.size());
  return normalize(result, limbs::gcd(result.limbs().data(), larger.limbs(), smaller.limbs()),
                   false);
}

Integer square_root(Integer integer) {
  if (integer.is<Fixnum>()) {
    const std::int64_t square = integer.as<Fixnum>().get();
    // Rounding to a double can carry the number up to the next square, but not below the last.
    const auto root = static_cast<std::int64_t>(std::sqrt(static_cast<double>(square)));
    return Fixnum(root * root > square ? root - 1 : root);
  }
  const Limbs square = integer.as<Bignum>().limbs();
  const std::size_t size = (square.size() + 1) / 2;
  const Bignum root = Bignum::uninitialized(size);
  limbs::square_root(root.limbs().data(), square);
  return normalize(root, size, false);
}

Integer combine_bits(Logic logic, Integer a, Integer b) {
  if (Fixnum::both(a, b))
    return Fixnum(combine_limbs(logic, a.as<Fixnum>().get(), b.as<Fixnum>().get()));
  const Magnitude left(a);
  const Magnitude right(b);
  const bool negative =
      combine_limbs(logic, left.is_negative() ? 1 : 0, right.is_negative() ? 1 : 0) != 0;
  TwosComplement from_left(left.is_negative());
  TwosComplement from_right(right.is_negative());
  TwosComplement to_result(negative);
  const std::size_t size = std::max(left.size(), right.size()) + 1;
  const Bignum result = Bignum::uninitialized(size);
  for (std::size_t i = 0; i < size; ++i) {
    result.limbs()[i] = to_result.convert(
        combine_limbs(logic, from_left.convert(left.at(i)), from_right.convert(right.at(i))));
  }
  return normalize(result, size, negative);
}

Integer shift(Integer integer, std::int64_t count) {
  constexpr std::int64_t longest = limb_bits - 1;
  if (integer.is<Fixnum>() && (count <= longest || integer.is_zero())) {
    const std::int64_t number = integer.as<Fixnum>().get();
    return count < 0 ? Fixnum(number >> std::min(-count, longest))
                     : narrow(Wide{number} << std::min(count, longest));
  }
  if (count >= 0) return shift_left(integer, static_cast<std::uint64_t>(count));
  const auto places = static_cast<std::uint64_t>(-count);
  if (!integer.is_negative()) return shift_right(integer, places);
  return subtract(shift_right(add(integer, Fixnum(1)), places), Fixnum(1));
}

std::strong_ordering compare(Integer a, Integer b) {
  if (Fixnum::both(a, b)) return a.as<Fixnum>().scaled() <=> b.as<Fixnum>().scaled();
  // A bignum lies beyond every fixnum, and beyond every bignum of the other sign.
  const auto side = [](Integer n) { return n.is<Fixnum>() ? 0 : n.is_negative() ? -1 : 1; };
  if (side(a) != side(b)) return side(a) <=> side(b);
  if (a.is_negative()) std::swap(a, b);
  return compare_limbs(a.as<Bignum>().limbs(), b.as<Bignum>().limbs());
}

std::size_t bit_width(Integer integer) {
  const Magnitude magnitude(integer);
  return (magnitude.size() - 1) * limb_bits + std::bit_width(magnitude.limbs().back());
}

std::size_t bit_count(Integer integer) {
  const Magnitude magnitude(integer);
  std::size_t count = 0;
  for (const Limb limb : magnitude.limbs()) count += static_cast<std::size_t>(std::popcount(limb));
  return count;
}

double to_double(Integer integer) {
  if (integer.is<Fixnum>()) return static_cast<double>(integer.as<Fixnum>().get());
  const Limbs limbs = integer.as<Bignum>().limbs();
  const std::size_t dropped = limbs.size() - std::min<std::size_t>(limbs.size(), 2);
  DoubleLimb top = limbs.back();
  if (limbs.size() > 1) top = top << limb_bits | limbs[dropped];
  // The dropped limbs matter only in breaking a tie, and one low bit does that as well.
  if (std::ranges::any_of(limbs.first(dropped), [](Limb limb) { return limb != 0; })) top |= 1;
  const std::size_t exponent =
      std::min<std::size_t>(dropped * limb_bits, std::numeric_limits<double>::max_exponent);
  const double magnitude = std::ldexp(static_cast<double>(top), static_cast<int>(exponent));
  return integer.is_negative() ? -magnitude : magnitude;
}

Integer truncate(double number) {
  if (std::abs(number) < 0x1p61) return Fixnum(static_cast<std::int64_t>(number));
  if (std::abs(number) < 0x1p126) return narrow(static_cast<Wide>(number));
  const auto low_limbs = static_cast<std::size_t>(std::ilogb(number)) / limb_bits - 1;
  const auto top = static_cast<DoubleLimb>(
      std::ldexp(std::abs(number), -static_cast<int>(low_limbs * limb_bits)));
  const Bignum result = zeroed(low_limbs + 2);
  result.limbs()[low_limbs] = static_cast<Limb>(top);
  result.limbs()[low_limbs + 1] = static_cast<Limb>(top >> limb_bits);
  return normalize(result, low_limbs + 2, number < 0);
}

Integer from_bytes(std::string_view bytes) {
  const std::size_t size = bytes.size() / sizeof(Limb) + 1;
  const Bignum result = zeroed(size);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const Limb byte = static_cast<unsigned char>(bytes[bytes.size() - 1 - i]);
    result.limbs()[i / sizeof(Limb)] |= byte << (i % sizeof(Limb) * 8);
  }
  return normalize(result, size, false);
}

void to_bytes(Integer integer, std::span<char> bytes) {
  // The two's complement of -n is n - 1 with every bit flipped.
  const bool negative = integer.is_negative();
  const Magnitude magnitude(negative ? add(integer, Fixnum(1)) : integer);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const Limb limb = magnitude.at(i / sizeof(Limb));
    bytes[bytes.size() - 1 - i] =
        static_cast<char>((negative ? ~limb : limb) >> (i % sizeof(Limb) * 8));
  }
}

}  // namespace integers

int digit_value(char character) {
  if (character >= '0' && character <= '9') return character - '0';
  if (character >= 'a' && character <= 'z') return character - 'a' + 10;
  if (character >= 'A' && character <= 'Z') return character - 'A' + 10;
  return 36;
}

Value parse_integer(std::string_view digits, int radix, bool negative) {
  Limb small = 0;
  if (digits.empty() ||
      std::from_chars(digits.begin(), digits.end(), small, radix).ec == std::errc()) {
    return narrow(negative ? -Wide{small} : Wide{small});
  }
  Digits values(digits.size());
  std::ranges::transform(digits, values.begin(), digit_value);
  const std::size_t most_bits = digits.size() * std::bit_width(static_cast<unsigned>(radix));
  const Bignum result = Bignum::uninitialized(most_bits / limb_bits + 2);
  return normalize(result, limbs::from_digits(result.limbs().data(), values, radix), negative);
}

std::string integer_to_string(Value integer, int radix) {
  if (integer.is<Fixnum>()) {
    std::array<char, limb_bits> text{};
    return {text.data(),
            std::to_chars(text.begin(), text.end(), integer.as<Fixnum>().get(), radix).ptr};
  }
  const auto bignum = integer.as<Bignum>();
  const Digits digits = limbs::to_digits(bignum.limbs(), radix);
  std::string text = bignum.is_negative() ? "-" : "";
  text.reserve(digits.size() + 1);
  const auto first = std::ranges::find_if(digits, [](unsigned char digit) { return digit != 0; });
  for (const unsigned char digit : std::span(first, digits.end())) {
    text += "0123456789abcdefghijklmnopqrstuvwxyz"[digit];
  }
  return text;
}

}  // namespace fuda
