#include "vm/number/portable_limbs.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include "vm/error.h"

namespace fuda::portable_limbs {
namespace {

Limb low(DoubleLimb wide) { return static_cast<Limb>(wide); }
Limb high(DoubleLimb wide) { return static_cast<Limb>(wide >> limb_bits); }
DoubleLimb join(Limb upper, Limb lower) { return DoubleLimb{upper} << limb_bits | lower; }
Limb limb_or_zero(Limbs a, std::size_t index) { return index < a.size() ? a[index] : 0; }

// The next four work limb by limb, so the result may be an operand.

// result = a * factor + addend + carry. Returns the limb that is left over.
Limb multiply_add(Limb* result, Limbs a, Limb factor, Limbs addend = {}, Limb carry = 0) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    const DoubleLimb wide = DoubleLimb{a[i]} * factor + limb_or_zero(addend, i) + carry;
    result[i] = low(wide);
    carry = high(wide);
  }
  return carry;
}

// result += a * factor. Returns the carry.
Limb add_multiple(Limb* result, Limbs a, Limb factor) {
  return multiply_add(result, a, factor, {result, a.size()});
}

// result -= a * factor. Returns the borrow.
Limb subtract_multiple(Limb* result, Limbs a, Limb factor) {
  Limb borrow = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const DoubleLimb wide = DoubleLimb{a[i]} * factor + borrow;
    borrow = high(wide) + (result[i] < low(wide) ? 1 : 0);
    result[i] -= low(wide);
  }
  return borrow;
}

// Returns the remainder.
Limb divide_by_limb(Limb* quotient, Limbs a, Limb divisor) {
  Limb rest = 0;
  for (std::size_t i = a.size(); i > 0; --i) {
    const DoubleLimb wide = join(rest, a[i - 1]);
    quotient[i - 1] = low(wide / divisor);
    rest = low(wide % divisor);
  }
  return rest;
}

// One step of long division: takes the largest multiple of the divisor from `part`, which has one
// limb more. Since the divisor's top bit is set, a guess from the top limbs is at most two too
// large.
Limb take_multiple(Limb* part, Limbs divisor) {
  Limb& top = part[divisor.size()];
  Limb guess = low(std::min<DoubleLimb>(join(top, part[divisor.size() - 1]) / divisor.back(),
                                        std::numeric_limits<Limb>::max()));
  top -= subtract_multiple(part, divisor, guess);
  for (; top != 0; --guess) top += add_multiple(part, divisor, 1);
  return guess;
}

void trim(std::vector<Limb>& a) {
  while (!a.empty() && a.back() == 0) a.pop_back();
}

// The most digits that always fit in a limb, and the radix to that power.
struct Chunk {
  explicit Chunk(Limb radix) {
    for (; weight <= std::numeric_limits<Limb>::max() / radix; weight *= radix) ++digits;
  }
  std::size_t digits = 0;
  Limb weight = 1;
};

}  // namespace

Limb add(Limb* sum, Limbs a, Limbs b) { return multiply_add(sum, a, 1, b); }

void subtract(Limb* difference, Limbs a, Limbs b) {
  Limb borrow = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const DoubleLimb wide = DoubleLimb{a[i]} - limb_or_zero(b, i) - borrow;
    difference[i] = low(wide);
    borrow = high(wide) & 1;
  }
}

void multiply(Limb* product, Limbs a, Limbs b) {
  std::fill_n(product, a.size(), 0);
  for (std::size_t i = 0; i < b.size(); ++i) {
    check_interrupt();
    product[a.size() + i] = add_multiple(product + i, a, b[i]);
  }
}

void divide(Limb* quotient, Limb* remainder, Limbs a, Limbs b) {
  const Limb factor = Limb{1} << std::countl_zero(b.back());
  std::vector<Limb> divisor(b.size());
  multiply_add(divisor.data(), b, factor);
  std::vector<Limb> rest(a.size() + 1);
  rest.back() = multiply_add(rest.data(), a, factor);
  for (std::size_t i = a.size() - b.size() + 1; i > 0; --i) {
    check_interrupt();
    quotient[i - 1] = take_multiple(&rest[i - 1], divisor);
  }
  divide_by_limb(remainder, Limbs(rest).first(b.size()), factor);
}

std::size_t gcd(Limb* result, Limbs a, Limbs b) {
  std::vector<Limb> larger(a.begin(), a.end());
  std::vector<Limb> smaller(b.begin(), b.end());
  std::vector<Limb> quotient(a.size());
  while (!smaller.empty()) {
    std::vector<Limb> rest(smaller.size());
    divide(quotient.data(), rest.data(), larger, smaller);
    trim(rest);
    larger = std::exchange(smaller, std::move(rest));
  }
  std::ranges::copy(larger, result);
  return larger.size();
}

// Newton's method, from a power of two that is too large, for as long as the guesses fall.
void square_root(Limb* root, Limbs a) {
  const std::size_t bits = ((a.size() - 1) * limb_bits + std::bit_width(a.back()) + 1) / 2;
  std::vector<Limb> guess(bits / limb_bits + 1);
  guess.back() = Limb{1} << bits % limb_bits;
  for (;;) {
    std::vector<Limb> next(a.size() + 1);
    std::vector<Limb> rest(guess.size());
    divide(next.data(), rest.data(), a, guess);
    add(next.data(), next, guess);
    divide_by_limb(next.data(), next, 2);
    trim(next);
    const bool falls = next.size() != guess.size()
                           ? next.size() < guess.size()
                           : std::lexicographical_compare(next.rbegin(), next.rend(),
                                                          guess.rbegin(), guess.rend());
    if (!falls) break;
    guess = std::move(next);
  }
  std::ranges::copy(guess, root);
}

std::size_t from_digits(Limb* result, const Digits& digits, int radix) {
  const auto base = static_cast<Limb>(radix);
  const Chunk chunk(base);
  std::size_t size = 0;
  for (std::size_t start = 0; start < digits.size(); start += chunk.digits) {
    check_interrupt();
    Limb value = 0;
    Limb weight = 1;
    for (std::size_t i = start; i < std::min(start + chunk.digits, digits.size()); ++i) {
      value = value * base + digits[i];
      weight *= base;
    }
    const Limb carry = multiply_add(result, {result, size}, weight, {}, value);
    if (carry != 0) result[size++] = carry;
  }
  return size;
}

Digits to_digits(Limbs a, int radix) {
  const auto base = static_cast<Limb>(radix);
  const Chunk chunk(base);
  Digits digits;
  for (std::vector<Limb> rest(a.begin(), a.end()); !rest.empty();) {
    check_interrupt();
    Limb value = divide_by_limb(rest.data(), rest, chunk.weight);
    if (rest.back() == 0) rest.pop_back();
    for (std::size_t i = 0; i < chunk.digits; ++i, value /= base) {
      digits.push_back(static_cast<unsigned char>(value % base));
    }
  }
  std::reverse(digits.begin(), digits.end());
  return digits;
}

}  // namespace fuda::portable_limbs
