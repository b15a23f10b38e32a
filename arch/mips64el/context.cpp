#include <sys/sysmips.h>
#include <ucontext.h>

#include "arch/mips64el/decode.h"
#include "arch/port.h"

namespace fuda::arch::port {
namespace {

mcontext_t& machine(Context context) { return static_cast<ucontext_t*>(context)->uc_mcontext; }

}  // namespace

// Linux mends a misaligned access unless it is told not to. New threads inherit the setting.
void prepare() { sysmips(MIPS_FIXADE, 0); }

std::uintptr_t program_counter(Context context) { return machine(context).pc; }

void resume_at(Context context, std::uintptr_t address) { machine(context).pc = address; }

std::uint64_t read_register(Context context, unsigned number) {
  return machine(context).gregs[number];
}

std::optional<Check> decode_at(std::uintptr_t address) {
  return mips64el::decode(*reinterpret_cast<const std::uint32_t*>(address));
}

}  // namespace fuda::arch::port
