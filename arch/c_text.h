// The part of generated C code that depends on the CPU.

#pragma once

#include <cstddef>

#include "arch/port.h"

#ifndef FUDA_THREAD_POINTER
#define FUDA_THREAD_POINTER __builtin_thread_pointer()
#endif

#define FUDA_QUOTE_TOKENS(...) #__VA_ARGS__
#define FUDA_QUOTE(...) FUDA_QUOTE_TOKENS(__VA_ARGS__)

#ifndef FUDA_C_THREAD_ACCESS
// clang-format off
#define FUDA_C_THREAD_ACCESS                                                                    \
  "#define LOCAL(type, offset) (*(type*)((char*)" FUDA_QUOTE(FUDA_THREAD_POINTER) " + (offset)))\n" \
  "#define BELOW(offset) ((W)__builtin_frame_address(0) < LOCAL(volatile W, offset))\n"
// clang-format on
#endif

namespace fuda::arch {

// Where a thread-local variable of the executable is, which is the same for every thread.
inline std::ptrdiff_t thread_offset(const volatile void* variable) {
  return static_cast<const volatile char*>(variable) - static_cast<char*>(FUDA_THREAD_POINTER);
}

// Defines LOCAL(type, offset), which is such a variable, and BELOW(offset), which tells whether the
// C stack has grown past the address in one. W is an unsigned word.
inline constexpr const char* c_thread_access = FUDA_C_THREAD_ACCESS;

}  // namespace fuda::arch
