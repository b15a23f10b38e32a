#include "arch/machine_code.h"

#ifdef FUDA_CAN_DISASSEMBLE

#include <sched.h>

#include <atomic>

namespace fuda::arch {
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

}  // namespace fuda::arch

#endif
