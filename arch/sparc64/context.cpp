// Here a handler's third argument is a `sigcontext`, not a `ucontext_t`.

#include <csignal>

#include "arch/port.h"
#include "arch/sparc64/decode.h"

namespace fuda::arch::port {
namespace {

auto& registers(Context context) { return static_cast<sigcontext*>(context)->sigc_regs; }

}  // namespace

void prepare() {}

std::uintptr_t program_counter(Context context) { return registers(context).tpc; }

// Setting the next address too forgets a branch whose delay slot has trapped.
void resume_at(Context context, std::uintptr_t address) {
  registers(context).tpc = address;
  registers(context).tnpc = address + 4;
}

// The locals and ins are not in the context. Their window is saved in the stack frame before it.
std::uint64_t read_register(Context context, unsigned number) {
  constexpr unsigned first_local = 16, words_in_a_frame = 24;
  if (number == 0) return 0;
  if (number < first_local) return registers(context).u_regs[number];
  return (static_cast<const std::uint64_t*>(context) - words_in_a_frame)[number - first_local];
}

std::optional<Check> decode_at(std::uintptr_t address) {
  return sparc64::decode(reinterpret_cast<const std::uint32_t*>(address));
}

}  // namespace fuda::arch::port
