// Instructions here vary in length and form, so Capstone takes them apart.

#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "arch/check.h"
#include "arch/machine_code.h"

namespace fuda::arch::x86_64 {

// Recognises `movaps offset(base), %xmm`.
inline std::optional<Check> decode(const std::uint8_t* code) {
  static constexpr std::array registers = {X86_REG_RAX, X86_REG_RCX, X86_REG_RDX, X86_REG_RBX,
                                           X86_REG_RSP, X86_REG_RBP, X86_REG_RSI, X86_REG_RDI,
                                           X86_REG_R8,  X86_REG_R9,  X86_REG_R10, X86_REG_R11,
                                           X86_REG_R12, X86_REG_R13, X86_REG_R14, X86_REG_R15};
  const Instruction instruction(code);
  if (!instruction.is_valid() || instruction->id != X86_INS_MOVAPS) return std::nullopt;
  const cs_x86_op& source = instruction->detail->x86.operands[1];
  if (source.type != X86_OP_MEM || source.mem.index != X86_REG_INVALID) return std::nullopt;
  const auto* const base = std::find(registers.begin(), registers.end(), source.mem.base);
  if (base == registers.end()) return std::nullopt;
  return Check::access(static_cast<unsigned>(base - registers.begin()), source.mem.disp);
}

}  // namespace fuda::arch::x86_64
