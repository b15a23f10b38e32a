// Capstone's reading of a RISC instruction, against which Fuda's decoders are checked.

#pragma once

#include <capstone/capstone.h>

#include <cstdint>
#include <stdexcept>
#include <string>

namespace fuda::arch {

class Capstone {
 public:
  Capstone(cs_arch architecture, int mode) : is_big_endian_((mode & CS_MODE_BIG_ENDIAN) != 0) {
    if (cs_open(architecture, static_cast<cs_mode>(mode), &handle_) != CS_ERR_OK) {
      throw std::runtime_error("Capstone lacks the architecture");
    }
    cs_option(handle_, CS_OPT_DETAIL, CS_OPT_ON);
    instruction_ = cs_malloc(handle_);
  }
  Capstone(const Capstone&) = delete;
  Capstone& operator=(const Capstone&) = delete;
  ~Capstone() {
    cs_free(instruction_, 1);
    cs_close(&handle_);
  }

  // The result lasts until the next call. Its mnemonic is empty if the bits are no instruction.
  const cs_insn& read(std::uint32_t bits) {
    std::uint8_t bytes[4];
    for (unsigned i = 0; i < 4; ++i) bytes[is_big_endian_ ? 3 - i : i] = bits >> (8 * i) & 0xff;
    const std::uint8_t* code = bytes;
    std::size_t size = sizeof bytes;
    std::uint64_t address = 0;
    if (!cs_disasm_iter(handle_, &code, &size, &address, instruction_)) *instruction_->mnemonic = 0;
    return *instruction_;
  }

  std::string mnemonic(std::uint32_t bits) { return read(bits).mnemonic; }

  std::string register_name(unsigned id) const { return cs_reg_name(handle_, id); }

 private:
  bool is_big_endian_;
  csh handle_ = 0;
  cs_insn* instruction_ = nullptr;
};

}  // namespace fuda::arch
