// What the folder of a CPU supplies. docs/porting.md goes through it step by step.
//
// Its instructions.h defines these macros, or none of them if nothing traps:
//   FUDA_PROBE             assembly that traps, at the label `1`, unless %[word] - %[tag] is
//   aligned FUDA_PROBE_CLOBBERS    the registers that this changes FUDA_PROBE_REGISTERS   applies a
//   macro to the name of each register that can be %[word] FUDA_CAPSTONE_TARGET   Capstone's
//   architecture and mode, for crash reports
// and, if the CPU can check fixnums too:
//   FUDA_TAGGED_ADD, FUDA_TAGGED_SUBTRACT   assembly that traps unless %[a] and %[b] are fixnums
//   FUDA_TAGGED_OPERAND                     the constraint for %[b]
// and, if the defaults in arch/c_text.h do not work or are slow:
//   FUDA_THREAD_POINTER, FUDA_C_THREAD_ACCESS
//
// Its context.cpp defines the functions below.

#pragma once

#include <cstdint>
#include <optional>

#include "arch/check.h"

#ifdef FUDA_PORT_INSTRUCTIONS
#include FUDA_PORT_INSTRUCTIONS
#endif

// Adds the instruction at the label `1` to the table of trap sites. The flag `?` puts the entry in
// its function's group, so it goes when the linker drops a second copy of an inline function; `R`
// keeps it from being collected as unused.
#define FUDA_TRAP_SITE(resume)                 \
  "\n.pushsection fuda_trap_sites, \"awR?\"\n" \
  ".balign 8\n.8byte 1b, " resume "\n.popsection\n"

namespace fuda::arch::port {

// The third argument of a signal handler.
using Context = void*;

// Does whatever must come before the first trap. The rest run in the signal handler, on any thread,
// and so must not allocate.
void prepare();

// The address of the instruction that faulted, or 0 if the port cannot tell.
std::uintptr_t program_counter(Context context);

// Makes the thread go on at `address` when the handler returns.
void resume_at(Context context, std::uintptr_t address);

std::uint64_t read_register(Context context, unsigned number);

// The check that trapped at `address`, which is in the table of trap sites.
std::optional<Check> decode_at(std::uintptr_t address);

}  // namespace fuda::arch::port
