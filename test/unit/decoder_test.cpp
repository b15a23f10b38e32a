// Compares each RISC decoder with Capstone's reading of the same bits.

#include <gtest/gtest.h>

#include <cstdint>
#include <string>
#include <vector>

#include "arch/aarch64/decode.h"
#include "arch/mips64el/decode.h"
#include "arch/sparc64/decode.h"
#include "test/unit/disassembly.h"

namespace fuda::arch {
namespace {

// Every number of the given width that is next to zero, to a limit, or to a power of two.
std::vector<std::uint32_t> edge_fields(unsigned width) {
  const std::uint32_t mask = (1U << width) - 1;
  std::vector<std::uint32_t> fields;
  for (std::uint32_t small = 0; small <= 8; ++small) {
    fields.insert(fields.end(), {small, (0 - small) & mask});
  }
  for (unsigned bit = 4; bit < width; ++bit) {
    fields.insert(fields.end(), {(1U << bit) - 1, 1U << bit, (1U << bit) + 1});
  }
  return fields;
}

// SPARC -------------------------------------------------------------------------------------------

class SparcDecoder : public testing::Test {
 protected:
  static constexpr std::uint32_t immediate = 1U << 13;

  static std::uint32_t encode(unsigned op, unsigned op3, unsigned first, std::uint32_t rest) {
    return op << 30 | 1U << 25 | op3 << 19 | first << 14 | rest;
  }

  unsigned number(unsigned id) const {
    const std::string name = capstone.register_name(id);
    if (name == "sp" || name == "fp") return name == "sp" ? 14 : 30;
    return std::string("goli").find(name[0]) * 8 + (name[1] - '0');
  }

  void compare_arithmetic(std::uint32_t bits) {
    const cs_sparc_op* const operands = capstone.read(bits).detail->sparc.operands;
    Check wanted{Check::Kind::arithmetic, number(operands[0].reg), std::nullopt, 0};
    if (operands[1].type == SPARC_OP_REG) {
      wanted.second = number(operands[1].reg);
    } else {
      wanted.constant = static_cast<std::int32_t>(operands[1].imm);
    }
    ASSERT_EQ(sparc64::decode(bits), wanted) << std::hex << bits;
  }

  Capstone capstone{CS_ARCH_SPARC, CS_MODE_BIG_ENDIAN | CS_MODE_V9};
};

TEST_F(SparcDecoder, FindsTheBaseAndOffsetOfALoad) {
  for (unsigned base = 0; base < 32; ++base) {
    for (const std::uint32_t offset : edge_fields(13)) {
      const std::uint32_t bits = encode(3, 0x0b, base, immediate | offset);
      const sparc_op_mem address = capstone.read(bits).detail->sparc.operands[0].mem;
      ASSERT_EQ(sparc64::decode(bits), Check::access(number(address.base), address.disp)) << bits;
    }
  }
}

TEST_F(SparcDecoder, FindsBothOperandsOfTaggedArithmetic) {
  for (unsigned op3 = 0x20; op3 <= 0x23; ++op3) {
    for (unsigned first = 0; first < 32; ++first) {
      for (unsigned second = 0; second < 32; ++second) {
        compare_arithmetic(encode(2, op3, first, second));
      }
      for (const std::uint32_t constant : edge_fields(13)) {
        compare_arithmetic(encode(2, op3, first, immediate | constant));
      }
    }
  }
}

TEST_F(SparcDecoder, KnowsOnlyTheChecks) {
  for (unsigned opcode = 0; opcode < 256; ++opcode) {
    const std::uint32_t bits = encode(opcode / 64, opcode % 64, 8, immediate | 8);
    const std::string name = capstone.mnemonic(bits);
    const bool is_check =
        name == "ldx" || name == "stx" || name.starts_with("tadd") || name.starts_with("tsub");
    EXPECT_EQ(sparc64::decode(bits).has_value(), is_check) << name;
  }
  EXPECT_FALSE(sparc64::decode(encode(3, 0x0b, 8, 9))) << "register + register";
}

TEST_F(SparcDecoder, LooksBackFromADelaySlot) {
  const std::uint32_t code[] = {encode(2, 0x20, 17, 25), 0x2e400002, 0};
  ASSERT_EQ(capstone.mnemonic(code[1]), "bvs,a,pn");
  EXPECT_EQ(sparc64::decode(&code[2]), (Check{Check::Kind::arithmetic, 17, 25, 0}));
}

// MIPS --------------------------------------------------------------------------------------------

TEST(MipsDecoder, AgreesOnEveryOpcodeBaseAndEdgeOffset) {
  Capstone capstone(CS_ARCH_MIPS, CS_MODE_MIPS64);
  for (unsigned opcode_and_base = 0; opcode_and_base < 64 * 32; ++opcode_and_base) {
    for (const std::uint32_t offset : edge_fields(16)) {
      const std::uint32_t bits = opcode_and_base << 21 | 1U << 16 | offset;
      const cs_insn& instruction = capstone.read(bits);
      const std::string name = instruction.mnemonic;
      std::optional<Check> wanted;
      if (name == "ld" || name == "sd") {
        const mips_op_mem address = instruction.detail->mips.operands[1].mem;
        wanted = Check::access(address.base - MIPS_REG_0, address.disp);
      }
      ASSERT_EQ(mips64el::decode(bits), wanted) << name << " " << instruction.op_str;
    }
  }
}

// ARM ---------------------------------------------------------------------------------------------

class ArmDecoder : public testing::Test {
 protected:
  static constexpr std::uint32_t sub_into_x17 = 0xd1000011;
  static constexpr std::uint32_t ldar_from_x17 = 0xc8dffe3f;

  unsigned number(unsigned id) const {
    const std::string name = capstone.register_name(id);
    if (name == "fp" || name == "lr") return name == "fp" ? 29 : 30;
    return name == "sp" ? 31 : std::stoi(name.substr(1));
  }

  Capstone capstone{CS_ARCH_ARM64, CS_MODE_ARM};
};

TEST_F(ArmDecoder, FindsTheWordInTheSubtraction) {
  ASSERT_STREQ(capstone.read(ldar_from_x17).op_str, "xzr, [x17]");
  for (unsigned word = 0; word < 32; ++word) {
    for (const std::uint32_t constant : edge_fields(12)) {
      const std::uint32_t bits = sub_into_x17 | constant << 10 | word << 5;
      const cs_arm64_op* const operands = capstone.read(bits).detail->arm64.operands;
      ASSERT_EQ(aarch64::decode(bits, ldar_from_x17),
                Check::access(number(operands[1].reg), -operands[2].imm))
          << std::hex << bits;
    }
  }
}

TEST_F(ArmDecoder, RefusesAnyOtherPair) {
  ASSERT_EQ(capstone.mnemonic(sub_into_x17), "sub");
  ASSERT_EQ(capstone.mnemonic(ldar_from_x17), "ldar");
  for (unsigned bit = 0; bit < 32; ++bit) {
    const bool is_an_operand = bit >= 5 && bit < 22;
    const bool is_the_target = bit < 5;
    EXPECT_EQ(aarch64::decode(sub_into_x17 ^ 1U << bit, ldar_from_x17).has_value(), is_an_operand);
    EXPECT_EQ(aarch64::decode(sub_into_x17, ldar_from_x17 ^ 1U << bit).has_value(), is_the_target);
  }
}

}  // namespace
}  // namespace fuda::arch
