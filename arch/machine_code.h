// Decodes this machine's instructions with Capstone. An Instruction is safe in a signal handler.

#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "arch/port.h"

namespace fuda::arch {

// A line for each instruction, or in a build without Capstone for each four bytes. It allocates.
std::string machine_listing(std::span<const std::byte> code);

}  // namespace fuda::arch

#if defined(FUDA_HAVE_CAPSTONE) && defined(FUDA_CAPSTONE_TARGET)
#define FUDA_CAN_DISASSEMBLE 1

#include <capstone/capstone.h>

#include <cstdint>

namespace fuda::arch {

// Does all the allocation that decoding needs. Call it before making an Instruction.
void start_disassembler();

class Instruction {
 public:
  explicit Instruction(const std::uint8_t* code);
  Instruction(const Instruction&) = delete;
  Instruction& operator=(const Instruction&) = delete;
  ~Instruction() = default;

  bool is_valid() const { return is_valid_; }
  const cs_insn* operator->() const { return &instruction_; }

 private:
  cs_insn instruction_{};
  cs_detail detail_{};
  bool is_valid_ = false;
};

}  // namespace fuda::arch

#else

namespace fuda::arch {
inline void start_disassembler() {}
}  // namespace fuda::arch

#endif
