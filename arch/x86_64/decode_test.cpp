// This decoder needs the running machine's disassembler, so it is tested only on its own CPU.

#include "arch/x86_64/decode.h"

#include <gtest/gtest.h>

#include <vector>

namespace fuda::arch {
namespace {

// `movaps offset(base), %xmm15`, with an offset of one byte or of four.
std::vector<std::uint8_t> movaps(unsigned base, std::int32_t offset) {
  const bool is_short = offset >= -128 && offset < 128;
  std::vector<std::uint8_t> code = {static_cast<std::uint8_t>(0x44 | base / 8), 0x0f, 0x28};
  code.push_back((is_short ? 0x78 : 0xb8) | base % 8);
  if (base % 8 == 4) code.push_back(0x24);
  for (int byte = 0; byte < (is_short ? 1 : 4); ++byte) code.push_back(offset >> (8 * byte) & 0xff);
  code.resize(16);
  return code;
}

TEST(X86Decoder, FindsEveryBaseAndOffset) {
  start_disassembler();
  for (unsigned base = 0; base < 16; ++base) {
    for (const std::int32_t offset : {0, -1, -7, 127, 128, -128, -129, INT32_MAX, INT32_MIN}) {
      EXPECT_EQ(x86_64::decode(movaps(base, offset).data()), Check::access(base, offset));
    }
  }
}

TEST(X86Decoder, RefusesOtherInstructions) {
  start_disassembler();
  const std::uint8_t others[][16] = {
      {0x48, 0x8b, 0x07},        // mov (%rdi), %rax
      {0x0f, 0x28, 0xc1},        // movaps %xmm1, %xmm0
      {0x0f, 0x28, 0x04, 0x37},  // movaps (%rdi,%rsi), %xmm0
      {0x0f, 0x28, 0x05},        // movaps 0(%rip), %xmm0
      {0x06},                    // No instruction at all.
  };
  for (const auto& code : others) EXPECT_FALSE(x86_64::decode(code));
}

}  // namespace
}  // namespace fuda::arch
