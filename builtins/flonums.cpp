// The operators for flonums alone, whose names end in $.

#include <functional>

#include "builtins/arithmetic.h"

namespace fuda {

BUILTIN("0=$", "(0=$ x)", "Whether the flonum x is zero.", [](Flonum x) { return x.get() == 0; });
BUILTIN("0<$", "(0<$ x)", "Whether the flonum x is positive.",
        [](Flonum x) { return x.get() > 0; });
BUILTIN("0>$", "(0>$ x)", "Whether the flonum x is negative.",
        [](Flonum x) { return x.get() < 0; });

BUILTIN("=$", "(=$ x y)", "Whether two flonums are equal.",
        [](Flonum x, Flonum y) { return x.get() == y.get(); });
BUILTIN("#$", "(#$ x y)", "Whether two flonums differ.",
        [](Flonum x, Flonum y) { return x.get() != y.get(); });
BUILTIN("<>$", "(<>$ x y)", "Whether two flonums differ; the same as #$.",
        [](Flonum x, Flonum y) { return x.get() != y.get(); });

BUILTIN("<$", "(<$ x...)", "Whether each flonum is less than the next.",
        [](Rest xs) { return in_order<Flonum>(xs, std::less()); });
BUILTIN(">$", "(>$ x...)", "Whether each flonum is greater than the next.",
        [](Rest xs) { return in_order<Flonum>(xs, std::greater()); });
BUILTIN("<=$", "(<=$ x...)", "Whether no flonum is greater than the next.",
        [](Rest xs) { return in_order<Flonum>(xs, std::less_equal()); });
BUILTIN(">=$", "(>=$ x...)", "Whether no flonum is less than the next.",
        [](Rest xs) { return in_order<Flonum>(xs, std::greater_equal()); });

BUILTIN("+$", "(+$ x...)", "The sum of flonums.",
        [](Rest xs) { return finite_flonum(fold<Flonum>(0.0, xs, std::plus())); });
BUILTIN("-$", "(-$ x y...)", "The flonum x less every y; with no y, x negated.",
        [](Flonum x, Rest ys) {
          return finite_flonum(ys.empty() ? -x.get() : fold<Flonum>(x.get(), ys, std::minus()));
        });
BUILTIN("*$", "(*$ x...)", "The product of flonums.",
        [](Rest xs) { return finite_flonum(fold<Flonum>(1.0, xs, std::multiplies())); });
BUILTIN("/$", "(//$ x y...)", "The flonum x divided by every y.", [](Flonum x, Rest ys) {
  return finite_flonum(fold<Flonum>(x.get(), ys, flonum_quotient));
});
BUILTIN("\\$", "(\\$ x y)", "The remainder of the flonum x divided by y. It has the sign of x.",
        [](Flonum x, Flonum y) { return finite_flonum(flonum_remainder(x.get(), y.get())); });
BUILTIN("^$", "(^$ x y)", "The flonum x, which is not negative, to the power of the flonum y.",
        [](Flonum x, Flonum y) { return flonum_power(x.get(), y.get()); });
BUILTIN("1+$", "(1+$ x)", "The flonum x plus one.",
        [](Flonum x) { return finite_flonum(x.get() + 1); });
BUILTIN("1-$", "(1-$ x)", "The flonum x less one.",
        [](Flonum x) { return finite_flonum(x.get() - 1); });

}  // namespace fuda
