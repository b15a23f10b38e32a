// The load sees only the untagged address, so the word is in the subtraction before it.

#pragma once

#include "arch/check.h"

namespace fuda::arch::aarch64 {

// Recognises `sub address, word, #constant` followed by `ldar target, [address]`.
constexpr std::optional<Check> decode(std::uint32_t before, std::uint32_t instruction) {
  constexpr unsigned sub_immediate = 0xd1000000 >> 22;
  constexpr unsigned ldar = 0xc8dffc00 >> 10;
  if (field(before, 22, 10) != sub_immediate || field(instruction, 10, 22) != ldar) {
    return std::nullopt;
  }
  if (field(before, 0, 5) != field(instruction, 5, 5)) return std::nullopt;
  return Check::access(field(before, 5, 5), -std::int64_t{field(before, 10, 12)});
}

}  // namespace fuda::arch::aarch64
