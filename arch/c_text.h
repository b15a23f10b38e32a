// The part of generated C code that depends on the CPU.

#pragma once

#include <cerrno>
#include <cstddef>

#include "arch/port.h"

// GCC has the builtin for only some CPUs, and does not say which. On any other, errno serves: it
// too lies at a fixed distance from the executable's thread-local variables.
#ifndef FUDA_THREAD_POINTER
#if defined(__x86_64__) || defined(__aarch64__) || defined(__mips__) || defined(__riscv) || \
    defined(__s390x__)
#define FUDA_THREAD_POINTER __builtin_thread_pointer()
#else
#define FUDA_THREAD_POINTER ((void*)__errno_location())
#endif
#endif

#define FUDA_QUOTE_TOKENS(...) #__VA_ARGS__
#define FUDA_QUOTE(...) FUDA_QUOTE_TOKENS(__VA_ARGS__)

#ifndef FUDA_C_THREAD_ACCESS
// clang-format off
#define FUDA_C_THREAD_ACCESS                                                                    \
  "int* __errno_location(void) __attribute__((const));\n"                                       \
  "#define LOCAL(type, offset) (*(type*)((char*)" FUDA_QUOTE(FUDA_THREAD_POINTER) " + (offset)))\n" \
  "#define BELOW(offset) ((W)__builtin_frame_address(0) < LOCAL(volatile W, offset))\n"
// clang-format on
#endif

#ifdef FUDA_PROBE
#define FUDA_C_PROBE                                             \
  FUDA_QUOTE(__asm__ goto(FUDA_PROBE FUDA_TRAP_SITE("%l2")       \
                          :                                      \
                          : [word] "r"(value), [tag] "i"(wanted) \
                          : FUDA_PROBE_CLOBBERS                  \
                          : wrong))
#else
#define FUDA_C_PROBE ""
#endif

namespace fuda::arch {

// Where a thread-local variable of the executable is, which is the same for every thread.
inline std::ptrdiff_t thread_offset(const volatile void* variable) {
  return static_cast<const volatile char*>(variable) - static_cast<char*>(FUDA_THREAD_POINTER);
}

// Defines LOCAL(type, offset), which is such a variable, and BELOW(offset), which tells whether the
// C stack has grown past the address in one. W is an unsigned word.
inline constexpr const char* c_thread_access = FUDA_C_THREAD_ACCESS;

// Defines PROBE(value, wanted, wrong), which is `probe_tag` with a label to go to, and the function
// `trap_sites`, which gives either end of the text's table of those.
inline constexpr const char* c_probe = "#define PROBE(value, wanted, wrong) " FUDA_C_PROBE R"(
#pragma GCC visibility push(hidden)
extern const char __start_fuda_trap_sites[] __attribute__((weak));
extern const char __stop_fuda_trap_sites[] __attribute__((weak));
#pragma GCC visibility pop
const void* trap_sites(int end) { return end ? __stop_fuda_trap_sites : __start_fuda_trap_sites; }
)";

// Makes such a table known to the trap handler, for as long as this lives. Only one thread at a
// time may make them, and none may be running any check while one is destroyed.
class TrapTable {
 public:
  TrapTable(const void* first_row, const void* end_of_rows);
  TrapTable(const TrapTable&) = delete;
  TrapTable& operator=(const TrapTable&) = delete;
  ~TrapTable();

  const void* const first;
  const void* const end;
  TrapTable* next;
};

}  // namespace fuda::arch
