// Loads, stores and arithmetic share one format: op, rd, op3, rs1, then rs2 or a 13-bit constant.

#pragma once

#include "arch/check.h"

namespace fuda::arch::sparc64 {

// Recognises `ldx` and `stx` at register + offset, and the four tagged additions and subtractions.
constexpr std::optional<Check> decode(std::uint32_t instruction) {
  constexpr unsigned arithmetic = 2, memory = 3, ldx = 0x0b, stx = 0x0e;
  constexpr unsigned taddcc = 0x20, tsubcctv = 0x23;
  const unsigned op = field(instruction, 30, 2);
  const unsigned op3 = field(instruction, 19, 6);
  const unsigned first = field(instruction, 14, 5);
  const bool is_immediate = field(instruction, 13, 1) != 0;
  const unsigned second = is_immediate ? 0 : field(instruction, 0, 5);  // Register 0 is zero.
  const std::int64_t constant = is_immediate ? signed_field(instruction, 0, 13) : 0;

  if (op == memory && (op3 == ldx || op3 == stx) && second == 0) {
    return Check::access(first, constant);
  }
  if (op != arithmetic || op3 < taddcc || op3 > tsubcctv) return std::nullopt;
  return Check{Check::Kind::arithmetic, first, is_immediate ? std::nullopt : std::optional(second),
               constant};
}

// An `illtrap` stands in the delay slot of the branch that follows the real check.
constexpr std::optional<Check> decode(const std::uint32_t* code) {
  constexpr std::uint32_t illtrap = 0;
  return decode(*code == illtrap ? code[-2] : *code);
}

}  // namespace fuda::arch::sparc64
