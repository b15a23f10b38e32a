// The report of a fault that is not a type check. `start_traps` installs its handler.

#pragma once

#include <csignal>

namespace fuda::arch {

// The report calls `hook` last, inside the signal handler, to print the Lisp backtrace on standard
// error. If the hook faults or hangs, the process dies all the same.
void set_crash_hook(void (*hook)());

// Reads through a bad pointer, to show what a crash report looks like.
[[noreturn]] void fault_deliberately();

struct FaultSignal {
  int number;
  const char* name;
};

inline constexpr FaultSignal fault_signals[] = {
    {SIGSEGV, "SIGSEGV"}, {SIGBUS, "SIGBUS"},   {SIGILL, "SIGILL"},
    {SIGFPE, "SIGFPE"},   {SIGTRAP, "SIGTRAP"}, {SIGABRT, "SIGABRT"},
#ifdef SIGEMT
    {SIGEMT, "SIGEMT"},  // SPARC's tag overflow.
#endif
};

// Takes a signal handler's arguments. Writes the report, then dies by that signal.
[[noreturn]] void report_crash(int signal, const siginfo_t& info, void* context);

}  // namespace fuda::arch
