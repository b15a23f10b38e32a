// Integers against GMP's own, and the portable limb routines against GMP's.

#include "vm/number/integer.h"

#include <gmp.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>
#include <string>
#include <vector>

#include "vm/number/limbs.h"

namespace fuda {
namespace {

class Expected {
 public:
  explicit Expected(const std::string& decimal = "0") {
    mpz_init_set_str(number_, decimal.c_str(), 10);
  }
  Expected(const Expected&) = delete;
  Expected& operator=(const Expected&) = delete;
  ~Expected() { mpz_clear(number_); }

  mpz_ptr get() { return number_; }
  std::string text(int radix = 10) const {
    std::string buffer(mpz_sizeinbase(number_, radix) + 2, '\0');
    return mpz_get_str(buffer.data(), radix, number_);
  }
  bool fits_fixnum() const {
    return mpz_cmp_si(number_, Fixnum::min) >= 0 && mpz_cmp_si(number_, Fixnum::max) <= 0;
  }

 private:
  mpz_t number_;
};

Integer parse(std::string_view text, int radix = 10) {
  const bool negative = text.starts_with('-');
  return parse_integer(text.substr(negative ? 1 : 0), radix, negative).as<Integer>();
}

testing::AssertionResult agrees(Integer actual, const Expected& expected) {
  if (integer_to_string(actual) == expected.text() &&
      actual.is<Fixnum>() == expected.fits_fixnum() &&
      (actual.is<Fixnum>() || actual.as<Bignum>().limbs().back() != 0)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << integer_to_string(actual) << " for " << expected.text();
}

// The neighbours of each size at which the representation or the method changes.
std::vector<std::string> boundaries() {
  std::vector<std::string> numbers;
  for (const unsigned bits : {0, 31, 60, 61, 62, 63, 64, 125, 126, 127, 128, 192, 500}) {
    for (const char* offset : {"-2", "-1", "0", "1"}) {
      Expected number;
      mpz_setbit(number.get(), bits);
      mpz_add(number.get(), number.get(), Expected(offset).get());
      numbers.push_back(number.text());
      mpz_neg(number.get(), number.get());
      numbers.push_back(number.text());
    }
  }
  return numbers;
}

// The boundaries, and seeded pairs whose sum or product is next to the limit of the fixnums.
std::vector<std::string> operands() {
  std::vector<std::string> numbers = boundaries();
  std::mt19937_64 random(1981);
  for (int i = 0; i < 30; ++i) {
    const auto number = static_cast<std::int64_t>(random() >> (3 + random() % 60)) + 1;
    const auto miss = static_cast<std::int64_t>(random() % 3);
    const std::int64_t partner = i % 2 == 0 ? Fixnum::max - number : Fixnum::max / number;
    numbers.push_back(std::to_string(i % 3 == 0 ? -number : number));
    numbers.push_back(std::to_string(i % 3 == 0 ? -partner - miss : partner + miss));
  }
  return numbers;
}

template <integers::Logic Logic>
Integer bitwise(Integer a, Integer b) {
  return integers::combine_bits(Logic, a, b);
}

template <auto Part>
Integer floored(Integer a, Integer b) {
  return integers::floor_divide(a, b).*Part;
}

TEST(Integer, ArithmeticAgreesWithGmpAroundEveryBoundary) {
  struct Operation {
    Integer (*ours)(Integer, Integer);
    void (*theirs)(mpz_ptr, mpz_srcptr, mpz_srcptr);
    bool divides;
  };
  const std::vector<std::string> numbers = operands();
  for (const auto [ours, theirs, divides] :
       {Operation{integers::add, mpz_add, false}, Operation{integers::subtract, mpz_sub, false},
        Operation{integers::multiply, mpz_mul, false},
        Operation{integers::quotient, mpz_tdiv_q, true},
        Operation{integers::remainder, mpz_tdiv_r, true}, Operation{integers::gcd, mpz_gcd, false},
        Operation{floored<&integers::Division::quotient>, mpz_fdiv_q, true},
        Operation{floored<&integers::Division::remainder>, mpz_fdiv_r, true},
        Operation{bitwise<integers::Logic::both>, mpz_and, false},
        Operation{bitwise<integers::Logic::either>, mpz_ior, false},
        Operation{bitwise<integers::Logic::different>, mpz_xor, false}}) {
    for (const std::string& a : numbers) {
      for (const std::string& b : numbers) {
        if (divides && b == "0") continue;
        Expected expected;
        theirs(expected.get(), Expected(a).get(), Expected(b).get());
        ASSERT_TRUE(agrees(ours(parse(a), parse(b)), expected)) << a << " with " << b;
      }
    }
  }
}

TEST(Integer, OrderAgreesWithGmp) {
  const std::vector<std::string> numbers = boundaries();
  for (const std::string& a : numbers) {
    for (const std::string& b : numbers) {
      const int expected = mpz_cmp(Expected(a).get(), Expected(b).get());
      ASSERT_TRUE(integers::compare(parse(a), parse(b)) == (expected <=> 0)) << a << " with " << b;
    }
  }
}

TEST(Integer, PowersAgreeWithGmp) {
  for (const std::string& base : boundaries()) {
    for (const unsigned exponent : {0, 1, 2, 3, 13, 64}) {
      Expected expected;
      mpz_pow_ui(expected.get(), Expected(base).get(), exponent);
      ASSERT_TRUE(agrees(integers::power(parse(base), exponent), expected));
    }
  }
}

TEST(Integer, AHugePowerIsRefusedUnlessItsBaseIsTrivial) {
  EXPECT_THROW(integers::power(Fixnum(7), 1'000'000'000'000), gc::HeapExhausted);
  EXPECT_THROW(integers::power(parse("18446744073709551616"), Fixnum::max), gc::HeapExhausted);
  EXPECT_EQ(integer_to_string(integers::power(Fixnum(-1), Fixnum::max)), "-1");
  EXPECT_EQ(integer_to_string(integers::power(Fixnum(0), Fixnum::max)), "0");
}

TEST(Integer, TextAgreesWithGmpInEveryRadix) {
  for (const std::string& decimal : boundaries()) {
    const Expected expected(decimal);
    for (int radix = 2; radix <= 36; ++radix) {
      ASSERT_EQ(integer_to_string(parse(decimal), radix), expected.text(radix));
      ASSERT_TRUE(agrees(parse(expected.text(radix), radix), expected));
    }
  }
  EXPECT_TRUE(agrees(parse("0000000000000000000000000FF", 16), Expected("255")));
  EXPECT_TRUE(agrees(parse("00000000000000000000000018446744073709551616"),
                     Expected("18446744073709551616")));
}

TEST(Integer, ConvertsToTheNearestDouble) {
  std::vector<std::string> numbers = boundaries();
  // Ties between two doubles, and numbers that only their lowest bit keeps from being ties.
  for (const unsigned top : {63, 64, 127, 128, 256, 1023, 1024, 5000}) {
    Expected number;
    for (const unsigned bit : {top, top - 53, 0U}) {
      mpz_setbit(number.get(), bit);
      numbers.push_back(number.text());
    }
  }
  for (const std::string& text : numbers) {
    ASSERT_EQ(integers::to_double(parse(text)), std::strtod(text.c_str(), nullptr)) << text;
  }
}

TEST(Integer, TruncatesDoublesOfEverySize) {
  for (int exponent = -2; exponent < 1024; ++exponent) {
    for (const double fraction : {1.0, -1.0, 0x1.fffffffffffffp0, -0x1.0000000000001p0}) {
      const double number = std::ldexp(fraction, exponent);
      Expected expected;
      mpz_set_d(expected.get(), number);
      ASSERT_TRUE(agrees(integers::truncate(number), expected));
    }
  }
}

TEST(Integer, BytesAreTwosComplement) {
  for (const std::string& text : boundaries()) {
    for (const std::size_t size : {0, 1, 8, 9, 17, 70}) {
      std::string bytes(size, '\0');
      integers::to_bytes(parse(text), bytes);
      Expected expected(text);
      mpz_fdiv_r_2exp(expected.get(), expected.get(), 8 * size);
      ASSERT_TRUE(agrees(integers::from_bytes(bytes), expected));
    }
  }
}

TEST(Integer, ShiftsAndRootsAgreeWithGmp) {
  for (const std::string& text : boundaries()) {
    Expected operand(text);
    Expected expected;
    for (const int places : {0, 1, 2, 61, 62, 63, 64, 65, 127, 128, 129, 600}) {
      mpz_mul_2exp(expected.get(), operand.get(), places);
      ASSERT_TRUE(agrees(integers::shift(parse(text), places), expected));
      mpz_fdiv_q_2exp(expected.get(), operand.get(), places);
      ASSERT_TRUE(agrees(integers::shift(parse(text), -places), expected));
    }
    if (text.starts_with('-')) continue;
    mpz_sqrt(expected.get(), operand.get());
    ASSERT_TRUE(agrees(integers::square_root(parse(text)), expected));
    ASSERT_EQ(integers::bit_count(parse(text)), mpz_popcount(operand.get()));
  }
}

TEST(Integer, SquareRootIsRightAtTheLargestFixnumSquares) {
  for (std::int64_t root = 1518500249; root > 1518400000; --root) {
    ASSERT_EQ(integers::square_root(Fixnum(root * root)), Fixnum(root));
    ASSERT_EQ(integers::square_root(Fixnum(root * root - 1)), Fixnum(root - 1));
  }
}

class PortableLimbs : public testing::Test {
 protected:
  static constexpr int rounds = 20000;
  using Buffer = std::vector<Limb>;

  // Extreme limbs are what make carries run and long division guess wrong.
  Buffer magnitude(std::size_t most_limbs) {
    constexpr Limb top_bit = Limb{1} << 63;
    Buffer result(1 + random_() % most_limbs);
    for (Limb& limb : result) {
      const Limb choices[] = {0, 1, ~Limb{0}, ~Limb{1}, top_bit, top_bit - 1, random_()};
      limb = choices[random_() % std::size(choices)];
    }
    if (result.back() == 0) result.back() = 1;
    return result;
  }

 private:
  std::mt19937_64 random_{1991};
};

TEST_F(PortableLimbs, ArithmeticAgreesWithGmp) {
  for (int round = 0; round < rounds; ++round) {
    const Buffer a = magnitude(8);
    const Buffer b = magnitude(a.size());
    Buffer ours(a.size() + b.size() + 1);
    Buffer theirs = ours;
    ASSERT_EQ(portable_limbs::add(ours.data(), a, b), limbs::add(theirs.data(), a, b));
    ASSERT_EQ(ours, theirs);
    portable_limbs::multiply(ours.data(), a, b);
    limbs::multiply(theirs.data(), a, b);
    ASSERT_EQ(ours, theirs);
    portable_limbs::divide(&ours[b.size()], ours.data(), a, b);
    limbs::divide(&theirs[b.size()], theirs.data(), a, b);
    ASSERT_EQ(ours, theirs);
    if (a.size() == b.size()) continue;
    portable_limbs::subtract(ours.data(), a, b);
    limbs::subtract(theirs.data(), a, b);
    ASSERT_EQ(ours, theirs);
  }
}

TEST_F(PortableLimbs, DivisorsAndRootsAgreeWithGmp) {
  for (int round = 0; round < rounds / 10; ++round) {
    const Buffer a = magnitude(6);
    const Buffer b = magnitude(a.size());
    Buffer ours(a.size());
    Buffer theirs = ours;
    ASSERT_EQ(portable_limbs::gcd(ours.data(), a, b), limbs::gcd(theirs.data(), a, b));
    ASSERT_EQ(ours, theirs);
    portable_limbs::square_root(ours.data(), a);
    limbs::square_root(theirs.data(), a);
    ASSERT_EQ(ours, theirs);
  }
}

TEST_F(PortableLimbs, DigitsAgreeWithGmp) {
  const auto significant = [](Digits digits) {
    digits.erase(digits.begin(),
                 std::ranges::find_if(digits, [](int digit) { return digit != 0; }));
    return digits;
  };
  for (int round = 0; round < rounds; ++round) {
    const Buffer number = magnitude(6);
    const int radix = 2 + round % 35;
    const Digits digits = portable_limbs::to_digits(number, radix);
    ASSERT_EQ(significant(digits), significant(limbs::to_digits(number, radix)));
    Buffer back(number.size() + 1);
    back.resize(portable_limbs::from_digits(back.data(), digits, radix));
    ASSERT_EQ(back, number);
  }
}

}  // namespace
}  // namespace fuda
