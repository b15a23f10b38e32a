// Any 64-bit CPU. No instruction is a check here, so the handler has nothing to decode or resume.

#include "arch/port.h"

namespace fuda::arch::port {

void prepare() {}
std::uintptr_t program_counter(Context /*context*/) { return 0; }
void resume_at(Context /*context*/, std::uintptr_t /*address*/) {}
std::uint64_t read_register(Context /*context*/, unsigned /*number*/) { return 0; }
std::optional<Check> decode_at(std::uintptr_t /*address*/) { return std::nullopt; }

}  // namespace fuda::arch::port
