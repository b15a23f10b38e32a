// The decoders of trapping instructions. What a RISC decoder accepts, Capstone must read likewise.

#include <capstone/capstone.h>

#include <array>

#include "arch/aarch64/decode.h"
#include "arch/mips64el/decode.h"
#include "arch/port.h"
#include "arch/sparc64/decode.h"
#include "test/fuzz/fuzz.h"
#include "test/unit/disassembly.h"

namespace fuda::fuzz {
namespace {

using arch::Capstone;
using arch::Check;

void require_decoding(bool holds, const char* cpu, std::uint32_t bits) {
  require(holds, std::string(cpu) + " misreads the instruction " + std::to_string(bits));
}

void check_sparc(std::uint32_t bits) {
  static Capstone capstone(CS_ARCH_SPARC, CS_MODE_BIG_ENDIAN | CS_MODE_V9);
  const std::optional<Check> check = arch::sparc64::decode(bits);
  if (!check) return;
  const std::string name = capstone.mnemonic(bits);
  const bool fits = check->kind == Check::Kind::access
                        ? name == "ldx" || name == "stx"
                        : name.starts_with("tadd") || name.starts_with("tsub");
  // Capstone refuses an instruction whose reserved bits are set.
  require_decoding((fits || name.empty()) && check->first < 32, "sparc64", bits);
}

void check_mips(std::uint32_t bits) {
  static Capstone capstone(CS_ARCH_MIPS, CS_MODE_MIPS64);
  const std::optional<Check> check = arch::mips64el::decode(bits);
  const std::string name = capstone.mnemonic(bits);
  require_decoding(check.has_value() == (name == "ld" || name == "sd"), "mips64el", bits);
  if (!check) return;
  const mips_op_mem address = capstone.read(bits).detail->mips.operands[1].mem;
  require_decoding(check == Check::access(address.base - MIPS_REG_0, address.disp), "mips64el",
                   bits);
}

void check_arm(std::uint32_t before, std::uint32_t bits) {
  static Capstone capstone(CS_ARCH_ARM64, CS_MODE_ARM);
  const std::optional<Check> check = arch::aarch64::decode(before, bits);
  if (!check) return;
  require_decoding(capstone.mnemonic(before) == "sub" && capstone.mnemonic(bits) == "ldar" &&
                       capstone.read(before).detail->arm64.operands[2].imm == -check->constant,
                   "aarch64", before);
}

}  // namespace

void decoders(std::string_view bytes) {
  // A decoder may look two instructions back, and at as many bytes as the longest one has.
  std::array<std::uint32_t, 6> words{};
  bytes.copy(reinterpret_cast<char*>(words.data()), sizeof words);
  const std::optional<Check> own =
      arch::port::decode_at(reinterpret_cast<std::uintptr_t>(&words[2]));
  require_decoding(!own || own->first < 32, FUDA_CPU, words[2]);
  arch::sparc64::decode(&words[2]);
  check_sparc(words[0]);
  check_mips(words[0]);
  check_arm(words[0], words[1]);
}

}  // namespace fuda::fuzz
