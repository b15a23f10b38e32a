// A misaligned `movaps` arrives as SIGSEGV with no address: only the registers tell the culprit.

#include <ucontext.h>

#include "arch/port.h"
#include "arch/x86_64/decode.h"

namespace fuda::arch::port {
namespace {

greg_t* registers(Context context) { return static_cast<ucontext_t*>(context)->uc_mcontext.gregs; }

}  // namespace

void prepare() {}

std::uintptr_t program_counter(Context context) { return registers(context)[REG_RIP]; }

void resume_at(Context context, std::uintptr_t address) {
  registers(context)[REG_RIP] = static_cast<greg_t>(address);
}

std::uint64_t read_register(Context context, unsigned number) {
  static constexpr int places[] = {REG_RAX, REG_RCX, REG_RDX, REG_RBX, REG_RSP, REG_RBP,
                                   REG_RSI, REG_RDI, REG_R8,  REG_R9,  REG_R10, REG_R11,
                                   REG_R12, REG_R13, REG_R14, REG_R15};
  return registers(context)[places[number]];
}

std::optional<Check> decode_at(std::uintptr_t address) {
  return x86_64::decode(reinterpret_cast<const std::uint8_t*>(address));
}

}  // namespace fuda::arch::port
