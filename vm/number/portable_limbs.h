// Arithmetic on magnitudes by the schoolbook methods, for targets that have no GMP. A magnitude is
// at least one limb, with the least significant first. No result may overlap an operand.

#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace fuda {

using Limb = std::uint64_t;
using Limbs = std::span<const Limb>;
__extension__ using DoubleLimb = unsigned __int128;
inline constexpr unsigned limb_bits = 64;

// Digit values, not characters, with the most significant first.
using Digits = std::vector<unsigned char>;

namespace portable_limbs {

// In these five, `a` has at least as many limbs as `b`.

// Writes as many limbs as `a` has, and returns the carry.
Limb add(Limb* sum, Limbs a, Limbs b);
// Writes as many limbs as `a` has. `b` is not the greater.
void subtract(Limb* difference, Limbs a, Limbs b);
// Writes as many limbs as the two have together.
void multiply(Limb* product, Limbs a, Limbs b);
// Writes a.size() - b.size() + 1 limbs and b.size() limbs. The last limb of `b` is not zero.
void divide(Limb* quotient, Limb* remainder, Limbs a, Limbs b);
// The last limb of each is not zero. Writes at most as many limbs as `b` has, and returns how many.
std::size_t gcd(Limb* result, Limbs a, Limbs b);

// Rounds down. The last limb of `a` is not zero. Writes half as many limbs, rounded up.
void square_root(Limb* root, Limbs a);

// There is at least one digit, and `result` has a limb to spare. Returns the number of limbs
// written.
std::size_t from_digits(Limb* result, const Digits& digits, int radix);
// The last limb of `a` is not zero. The digits may start with zeros.
Digits to_digits(Limbs a, int radix);

}  // namespace portable_limbs
}  // namespace fuda
