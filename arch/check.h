// What a decoder finds in an instruction that has trapped. Decoders are plain functions of
// instruction bits, so each one compiles, and is tested, on any machine.

#pragma once

#include <cstdint>
#include <optional>

namespace fuda::arch {

struct Check {
  enum class Kind {
    access,      // Of memory at `first + constant`, which must be aligned.
    arithmetic,  // On `first` and `second`, or `first` and `constant`, which must be fixnums.
  };

  static constexpr Check access(unsigned base, std::int64_t offset) {
    return {Kind::access, base, std::nullopt, offset};
  }

  Kind kind;
  unsigned first;  // Registers have the numbers that the CPU's instructions use.
  std::optional<unsigned> second;
  std::int64_t constant;

  friend constexpr bool operator==(const Check&, const Check&) = default;
};

// The `width` bits of an instruction from bit `lowest` up.
constexpr unsigned field(std::uint32_t instruction, unsigned lowest, unsigned width) {
  return instruction >> lowest & ((1U << width) - 1);
}

// The same, as a two's complement number.
constexpr std::int64_t signed_field(std::uint32_t instruction, unsigned lowest, unsigned width) {
  const std::int64_t sign = std::int64_t{1} << (width - 1);
  return (field(instruction, lowest, width) ^ sign) - sign;
}

}  // namespace fuda::arch
