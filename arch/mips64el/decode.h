// A load or a store is: opcode, base, target, and a 16-bit offset.

#pragma once

#include "arch/check.h"

namespace fuda::arch::mips64el {

// Recognises `ld` and `sd`.
constexpr std::optional<Check> decode(std::uint32_t instruction) {
  constexpr unsigned ld = 0x37;
  constexpr unsigned sd = 0x3f;
  const unsigned opcode = field(instruction, 26, 6);
  if (opcode != ld && opcode != sd) return std::nullopt;
  return Check::access(field(instruction, 21, 5), signed_field(instruction, 0, 16));
}

}  // namespace fuda::arch::mips64el
