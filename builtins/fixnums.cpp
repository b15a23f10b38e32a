// The operators for fixnums alone. A result that does not fit wraps around.

#include <cstdlib>
#include <functional>

#include "builtins/arithmetic.h"

namespace fuda {
namespace {

template <class Operation>
Fixnum combine_fixnums(Value first, Rest rest, Operation operation) {
  expect_all<Fixnum>(rest);
  return fold<Fixnum>(expect<Fixnum>(first).get(), rest, operation);
}

// Works on unsigned words, whose overflow is defined.
template <class Operation>
Fixnum wrapping(Value first, Rest rest, Operation operation) {
  return combine_fixnums(first, rest, [&](std::int64_t a, std::int64_t b) {
    return static_cast<std::int64_t>(operation(static_cast<Word>(a), static_cast<Word>(b)));
  });
}

Fixnum power(Fixnum base, Fixnum exponent) {
  Word result = 1;
  auto square = static_cast<Word>(base.get());
  for (std::int64_t bits = exponent.get(); bits > 0; bits >>= 1, square *= square) {
    if ((bits & 1) != 0) result *= square;
  }
  return result;
}

Fixnum shift(Fixnum number, Fixnum count) {
  constexpr std::int64_t all_bits = 63;
  if (count.get() < 0) return number.get() >> std::min(-count.get(), all_bits);
  return static_cast<Word>(number.get()) << std::min(count.get(), all_bits);
}

}  // namespace

BUILTIN("0=", "(0= x)", "Whether the fixnum x is zero.", [](Fixnum x) { return x.get() == 0; });
BUILTIN("0<", "(0< x)", "Whether the fixnum x is positive.", [](Fixnum x) { return x.get() > 0; });
BUILTIN("0>", "(0> x)", "Whether the fixnum x is negative.", [](Fixnum x) { return x.get() < 0; });

BUILTIN("=", "(= x y)", "Whether two fixnums are equal.",
        [](Fixnum x, Fixnum y) { return x == y; });
BUILTIN("#", "(# x y)", "Whether two fixnums differ.", [](Fixnum x, Fixnum y) { return x != y; });
BUILTIN("<>", "(<> x y)", "Whether two fixnums differ; the same as #.",
        [](Fixnum x, Fixnum y) { return x != y; });

BUILTIN("<", "(< x...)", "Whether each fixnum is less than the next.",
        [](Rest xs) { return in_order<Fixnum>(xs, std::less()); });
BUILTIN(">", "(> x...)", "Whether each fixnum is greater than the next.",
        [](Rest xs) { return in_order<Fixnum>(xs, std::greater()); });
BUILTIN("<=", "(<= x...)", "Whether no fixnum is greater than the next.",
        [](Rest xs) { return in_order<Fixnum>(xs, std::less_equal()); });
BUILTIN(">=", "(>= x...)", "Whether no fixnum is less than the next.",
        [](Rest xs) { return in_order<Fixnum>(xs, std::greater_equal()); });

BUILTIN("+", "(+ x...)", "The sum of fixnums, wrapped to 62 bits. plus takes any numbers.",
        [](Rest xs) { return wrapping(Fixnum(0), xs, std::plus()); });
BUILTIN("-", "(- x y...)", "The fixnum x less every y, wrapped to 62 bits; with no y, x negated.",
        [](Value x, Rest ys) {
          return ys.empty() ? Fixnum(-expect<Fixnum>(x).get()) : wrapping(x, ys, std::minus());
        });
BUILTIN("*", "(* x...)", "The product of fixnums, wrapped to 62 bits. times takes any numbers.",
        [](Rest xs) { return wrapping(Fixnum(1), xs, std::multiplies()); });
BUILTIN("/", "(// x y...)", "The fixnum x divided by every y, truncated towards zero.",
        [](Value x, Rest ys) {
          return combine_fixnums(x, ys, [](auto a, auto b) { return a / nonzero(b); });
        });
BUILTIN("\\", "(\\ x y)", "The remainder of the fixnum x divided by y. It has the sign of x.",
        [](Fixnum x, Fixnum y) -> Fixnum { return x.get() % nonzero(y.get()); });
BUILTIN("^", "(^ x y)", "The fixnum x to the power y, wrapped to 62 bits; 1 unless y is positive.",
        [](Fixnum x, Fixnum y) { return power(x, y); });
BUILTIN("1+", "(1+ x)", "The fixnum x plus one.", [](Fixnum x) -> Fixnum { return x.get() + 1; });
BUILTIN("1-", "(1- x)", "The fixnum x less one.", [](Fixnum x) -> Fixnum { return x.get() - 1; });

BUILTIN("logor", "(logor x...)", "The bitwise or of fixnums.",
        [](Rest xs) { return wrapping(Fixnum(0), xs, std::bit_or()); });
BUILTIN("logand", "(logand x...)", "The bitwise and of fixnums.",
        [](Rest xs) { return wrapping(Fixnum(-1), xs, std::bit_and()); });
BUILTIN("logxor", "(logxor x...)", "The bitwise exclusive or of fixnums.",
        [](Rest xs) { return wrapping(Fixnum(0), xs, std::bit_xor()); });
BUILTIN("logshift", "(logshift x count)",
        "The fixnum x shifted left by count bits; if count is negative, right, keeping its sign.",
        [](Fixnum x, Fixnum count) { return shift(x, count); });

BUILTIN("rand", "(rand)", "The C library's next pseudo-random number, from 0 to 2147483647.",
        []() -> Fixnum { return std::rand(); });
BUILTIN("srand", "(srand seed)", "Starts the numbers of rand afresh from seed, and returns it.",
        [](Fixnum seed) {
          std::srand(static_cast<unsigned>(seed.get()));
          return seed;
        });

}  // namespace fuda
