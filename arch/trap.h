// Type checks by hardware trap. This folder is the only place that knows about CPUs, and it
// includes nothing else from Fuda.
//
// A check is one instruction that traps on a wrong tag. Each is recorded in a table, with the place
// to resume at. The signal handler decodes the instruction, takes the culprit from its register and
// resumes there with every register intact. Any other fault is a crash (arch/crash.h).
//
// The checks are reliable only if `start_traps` has said so. arch/port.h lists what a CPU supplies.

#pragma once

#include <cstdint>
#include <string>

#include "arch/crash.h"
#include "arch/port.h"

namespace fuda::arch {

// The CPU that this build is for, as `make CPU=...` spells it.
const char* cpu_name();

struct TrapSupport {
  bool works;
  std::string reason;  // What the probe found, as a phrase for --info.
};

// Installs the handlers for traps and for crashes, and tries every wrong tag on this machine. Call
// it before starting threads. A later call gives the same answer.
TrapSupport start_traps();

// While it lives, the thread that made it handles signals on a stack of their own, so that even an
// overflow of the C stack is reported. `start_traps` makes the one for its own thread.
class SignalStack {
 public:
  SignalStack();
  SignalStack(const SignalStack&) = delete;
  SignalStack& operator=(const SignalStack&) = delete;
  ~SignalStack();

 private:
  void* memory_;
};

// Only the handler writes these, in the middle of code that the compiler believes leaves them
// alone.
struct ThreadTraps {
  volatile std::uint64_t culprit;
  volatile std::uint64_t count;
};
inline constinit thread_local ThreadTraps thread_traps{};

inline constexpr std::uint64_t no_culprit = 0;

// The word with the wrong tag, after a check by this thread has trapped.
inline std::uint64_t culprit() { return thread_traps.culprit; }

// The traps of this thread, and of all threads. Those of the start-up probe are not counted.
inline std::uint64_t thread_trap_count() { return thread_traps.count; }
std::uint64_t trap_count();

// Whether `word` is a 16-byte-aligned address plus `Tag`. With the right tag this is one load and
// no branch. With a wrong one the load traps, and the handler makes the function return false.
template <unsigned Tag>
[[gnu::always_inline]] inline bool probe_tag(std::uint64_t word) {
#ifdef FUDA_PROBE
  asm goto(FUDA_PROBE FUDA_TRAP_SITE("%l[wrong]")
           :
           : [word] "r"(word), [tag] "i"(Tag)
           : FUDA_PROBE_CLOBBERS
           : wrong);
  return true;
wrong:
  return false;
#else
  if ((word & 7) == Tag) return true;
  thread_traps.culprit = word;
  return false;
#endif
}

#ifdef FUDA_TAGGED_ADD
inline constexpr bool has_tagged_arithmetic = true;
// The instruction only tests, and leaves both operands for the handler to read.
#define FUDA_REQUIRE_FIXNUMS(instruction, left, right)     \
  asm goto(instruction FUDA_TRAP_SITE("%l[wrong]")         \
           :                                               \
           : [a] "r"(left), [b] FUDA_TAGGED_OPERAND(right) \
           : "cc"                                          \
           : wrong)
#else
inline constexpr bool has_tagged_arithmetic = false;
#define FUDA_REQUIRE_FIXNUMS(instruction, left, right) \
  if ((((left) | (right)) & 3) != 0) goto wrong
#endif

// True only if both words are fixnums (their low two bits are zero) and the result fits in 64 bits.
// With tagged arithmetic a wrong tag traps and sets the culprit. An overflow of the low 32 bits
// traps as well, with `no_culprit`. That is no error, but it gives false too: the caller's slow
// path then does the sum, and can stop using a site that would trap again and again.
[[gnu::always_inline]] inline bool add_tagged(std::int64_t a, std::int64_t b, std::int64_t& sum) {
  FUDA_REQUIRE_FIXNUMS(FUDA_TAGGED_ADD, a, b);
  return !__builtin_add_overflow(a, b, &sum);
wrong:
  return false;
}

[[gnu::always_inline]] inline bool subtract_tagged(std::int64_t a, std::int64_t b,
                                                   std::int64_t& difference) {
  FUDA_REQUIRE_FIXNUMS(FUDA_TAGGED_SUBTRACT, a, b);
  return !__builtin_sub_overflow(a, b, &difference);
wrong:
  return false;
}

#undef FUDA_REQUIRE_FIXNUMS

}  // namespace fuda::arch
