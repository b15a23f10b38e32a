#include <ucontext.h>

#include "arch/aarch64/decode.h"
#include "arch/port.h"

namespace fuda::arch::port {
namespace {

mcontext_t& machine(Context context) { return static_cast<ucontext_t*>(context)->uc_mcontext; }

}  // namespace

void prepare() {}

std::uintptr_t program_counter(Context context) { return machine(context).pc; }

void resume_at(Context context, std::uintptr_t address) { machine(context).pc = address; }

std::uint64_t read_register(Context context, unsigned number) {
  constexpr unsigned stack_pointer = 31;
  return number == stack_pointer ? machine(context).sp : machine(context).regs[number];
}

std::optional<Check> decode_at(std::uintptr_t address) {
  const auto* const code = reinterpret_cast<const std::uint32_t*>(address);
  return aarch64::decode(code[-1], code[0]);
}

}  // namespace fuda::arch::port
