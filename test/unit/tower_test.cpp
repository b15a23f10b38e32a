// Ratios against GMP's, and flonums against their neighbours and the C library.

#include "vm/number/tower.h"

#include <gmp.h>
#include <gtest/gtest.h>

#include <bit>
#include <cmath>
#include <cstdlib>
#include <random>
#include <string>

#include "vm/number/numeral.h"

namespace fuda {
namespace {

class Tower : public testing::Test {
 protected:
  static constexpr int rounds = 3000;

  // Products of small factors often have some in common.
  Integer positive_integer() {
    Integer product = Fixnum(1);
    for (auto factors = random_() % 40; factors > 0; --factors) {
      product = integers::multiply(product, Fixnum(1 + random_() % 60));
    }
    return product;
  }
  Rational rational() {
    const Integer numerator = positive_integer();
    return tower::fraction(random_() % 2 == 0 ? numerator : integers::negate(numerator),
                           positive_integer());
  }
  // One in four is subnormal.
  double finite_double() {
    const Word bits = random_();
    const auto number = std::bit_cast<double>(bits % 4 == 0 ? bits >> (12 + random_() % 52) : bits);
    return std::isfinite(number) ? number : 1;
  }

  static Rational exactly(double number) { return tower::exact(Real(Flonum::make(number))); }
  static double reread(const std::string& text, int radix = 10) {
    return parse_number(text, radix).value().as<Flonum>().get();
  }

 private:
  std::mt19937_64 random_{1975};
};

TEST_F(Tower, RatiosAgreeWithGmp) {
  const std::pair<AnyNumber (*)(AnyNumber, AnyNumber), void (*)(mpq_ptr, mpq_srcptr, mpq_srcptr)>
      operations[] = {{tower::add, mpq_add},
                      {tower::subtract, mpq_sub},
                      {tower::multiply, mpq_mul},
                      {tower::divide, mpq_div}};
  mpq_t left;
  mpq_t right;
  mpq_t result;
  mpq_inits(left, right, result, nullptr);
  std::string buffer(1000, '\0');
  for (int round = 0; round < rounds; ++round) {
    const Rational a = rational();
    const Rational b = round % 10 == 0 ? a : rational();
    mpq_set_str(left, number_to_string(a).c_str(), 10);
    mpq_set_str(right, number_to_string(b).c_str(), 10);
    EXPECT_EQ(tower::compare(a, b), mpq_cmp(left, right) <=> 0);
    for (const auto& [ours, theirs] : operations) {
      theirs(result, left, right);
      EXPECT_EQ(number_to_string(ours(a, b)), mpq_get_str(buffer.data(), 10, result));
    }
  }
  mpq_clears(left, right, result, nullptr);
}

TEST_F(Tower, ARatioRoundsToTheNearestDoubleAndATieToTheEvenOne) {
  const Rational hair = tower::fraction(Fixnum(1), integers::power(Fixnum(3), 800));
  for (int round = 0; round < rounds; ++round) {
    const double low = finite_double();
    const double high = std::nextafter(low, INFINITY);
    ASSERT_EQ(tower::to_double(exactly(low)), low);
    const AnyNumber middle = tower::divide(tower::add(exactly(low), exactly(high)), Fixnum(2));
    ASSERT_EQ(tower::to_double(middle.real()), std::bit_cast<Word>(low) % 2 == 0 ? low : high);
    ASSERT_EQ(tower::to_double(tower::subtract(middle, hair).real()), low);
    ASSERT_EQ(tower::to_double(tower::add(middle, hair).real()), high);
    ASSERT_TRUE(std::is_lt(tower::compare(Flonum::make(low), middle.real())));
    ASSERT_TRUE(std::is_lt(tower::compare(middle.real(), Flonum::make(high))));
  }
}

TEST_F(Tower, AFlonumReadsBackFromItsText) {
  for (int round = 0; round < 10 * rounds; ++round) {
    const double number = finite_double();
    const std::string text = number_to_string(Flonum::make(number));
    ASSERT_EQ(reread(text), number) << text;
    ASSERT_EQ(std::strtod(text.c_str(), nullptr), number) << text;
  }
}

TEST_F(Tower, AFlonumReadsBackInEveryRadix) {
  for (int radix = 2; radix <= 36; ++radix) {
    for (const double number : {0.0, 0.1, -1.0 / 3, 255.5, 1e22, finite_double()}) {
      const std::string text = number_to_string(Flonum::make(number), radix);
      ASSERT_EQ(reread(text, radix), number) << text;
    }
  }
}

TEST_F(Tower, AnExactPowerHasItsExactRoot) {
  for (int degree = 2; degree < 200; ++degree) {
    const Real root = tower::absolute(rational());
    const Rational inverse = tower::fraction(Fixnum(1), Fixnum(degree));
    const AnyNumber power = tower::expt(root, Fixnum(degree));
    ASSERT_EQ(number_to_string(tower::expt(power, inverse)), number_to_string(root));
    ASSERT_FALSE(tower::expt(tower::add(power, power), inverse).is_exact());
  }
}

}  // namespace
}  // namespace fuda
