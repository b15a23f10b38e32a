#include "arch/machine_code.h"

#include <sched.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdio>

namespace fuda::arch {

#ifdef FUDA_CAN_DISASSEMBLE

namespace {

constexpr std::size_t longest_instruction = 15;

csh capstone = 0;

// A Capstone handle serves one thread at a time, and a mutex is not safe in a signal handler.
std::atomic_flag capstone_is_busy;

}  // namespace

void start_disassembler() {
  if (capstone != 0 || cs_open(FUDA_CAPSTONE_TARGET, &capstone) != CS_ERR_OK) return;
  cs_option(capstone, CS_OPT_DETAIL, CS_OPT_ON);
  // Capstone builds its tables when it decodes its first instruction.
  const Instruction first(reinterpret_cast<const std::uint8_t*>(&start_disassembler));
}

Instruction::Instruction(const std::uint8_t* code) {
  instruction_.detail = &detail_;
  std::size_t size = longest_instruction;
  auto address = reinterpret_cast<std::uint64_t>(code);
  while (capstone_is_busy.test_and_set(std::memory_order_acquire)) sched_yield();
  is_valid_ = cs_disasm_iter(capstone, &code, &size, &address, &instruction_);
  capstone_is_busy.clear(std::memory_order_release);
}

#endif

namespace {

// Adds the first instruction to the text, and returns its size.
std::size_t list_instruction(std::span<const std::byte> code, std::string& text) {
#ifdef FUDA_CAN_DISASSEMBLE
  const Instruction instruction(reinterpret_cast<const std::uint8_t*>(code.data()));
  if (instruction.is_valid() && instruction->size <= code.size()) {
    text += instruction->mnemonic;
    if (instruction->op_str[0] != '\0') text.append(" ").append(instruction->op_str);
    return instruction->size;
  }
#endif
  code = code.first(std::min<std::size_t>(code.size(), 4));
  text += ".byte";
  for (const std::byte& byte : code) {
    std::array<char, 8> digits{};
    std::snprintf(digits.data(), digits.size(), "%s 0x%02x", &byte == code.data() ? "" : ",",
                  static_cast<unsigned>(byte));
    text += digits.data();
  }
  return code.size();
}

}  // namespace

std::string machine_listing(std::span<const std::byte> code) {
  std::string text;
  while (!code.empty()) {
    std::array<char, 32> address{};
    std::snprintf(address.data(), address.size(), "  %p  ", static_cast<const void*>(code.data()));
    text += address.data();
    code = code.subspan(list_instruction(code, text));
    text += '\n';
  }
  return text;
}

}  // namespace fuda::arch
