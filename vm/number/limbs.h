// The few routines that bignums rest on: GMP's where the build has it, and otherwise our own.
// vm/number/portable_limbs.h states what each one does.

#pragma once

#include "vm/number/portable_limbs.h"

#if defined(FUDA_HAVE_GMP) && FUDA_HAVE_GMP

#include <gmp.h>

#include <algorithm>
#include <bit>
#include <cstdlib>

#include "gc/heap.h"

namespace fuda::limbs {

static_assert(std::same_as<mp_limb_t, Limb>);

inline mp_size_t count(Limbs a) { return static_cast<mp_size_t>(a.size()); }

// GMP aborts when it cannot get working memory, so first see that there is enough.
inline void require_scratch(std::size_t size) {
  constexpr std::size_t negligible = 4096;
  constexpr std::size_t bytes_for_each_limb = 8 * sizeof(Limb);
  if (size < negligible) return;
  gc::require_room(size * bytes_for_each_limb);
  void* volatile trial = std::malloc(size * bytes_for_each_limb);
  if (trial == nullptr) throw gc::HeapExhausted();
  std::free(trial);
}

inline Limb add(Limb* sum, Limbs a, Limbs b) {
  return mpn_add(sum, a.data(), count(a), b.data(), count(b));
}

inline void subtract(Limb* difference, Limbs a, Limbs b) {
  mpn_sub(difference, a.data(), count(a), b.data(), count(b));
}

inline void multiply(Limb* product, Limbs a, Limbs b) {
  if (b.size() == 1) {
    product[a.size()] = mpn_mul_1(product, a.data(), count(a), b[0]);
    return;
  }
  require_scratch(a.size() + b.size());
  if (a.data() == b.data()) {
    mpn_sqr(product, a.data(), count(a));
  } else {
    mpn_mul(product, a.data(), count(a), b.data(), count(b));
  }
}

inline void divide(Limb* quotient, Limb* remainder, Limbs a, Limbs b) {
  if (b.size() > 1) require_scratch(a.size() + b.size());
  mpn_tdiv_qr(quotient, remainder, 0, a.data(), count(a), b.data(), count(b));
}

inline std::size_t gcd(Limb* result, Limbs a, Limbs b) {
  if (b.size() == 1) {
    result[0] = mpn_gcd_1(a.data(), count(a), b[0]);
    return 1;
  }
  require_scratch(a.size() + b.size());
  // Unlike mpn_gcd, this takes even operands, and leaves them as they are.
  mpz_t left;
  mpz_t right;
  mpz_t divisor;
  mpz_init(divisor);
  mpz_gcd(divisor, mpz_roinit_n(left, a.data(), count(a)), mpz_roinit_n(right, b.data(), count(b)));
  const std::size_t size = mpz_size(divisor);
  std::copy_n(mpz_limbs_read(divisor), size, result);
  mpz_clear(divisor);
  return size;
}

inline void square_root(Limb* root, Limbs a) {
  require_scratch(a.size());
  mpn_sqrtrem(root, nullptr, a.data(), count(a));
}

inline std::size_t from_digits(Limb* result, const Digits& digits, int radix) {
  require_scratch(digits.size() / sizeof(Limb));
  return static_cast<std::size_t>(mpn_set_str(result, digits.data(), digits.size(), radix));
}

inline Digits to_digits(Limbs a, int radix) {
  gc::require_room(a.size_bytes() * 8);
  std::vector<Limb> consumed(a.begin(), a.end());
  // GMP wants room for any number of this many limbs, and one digit more.
  const std::size_t least_bits_of_digit = std::bit_width(static_cast<unsigned>(radix)) - 1;
  Digits digits(a.size() * limb_bits / least_bits_of_digit + 2);
  require_scratch(a.size());
  digits.resize(mpn_get_str(digits.data(), radix, consumed.data(), count(a)));
  return digits;
}

}  // namespace fuda::limbs

#else

namespace fuda {
namespace limbs = portable_limbs;
}

#endif
