// All of this runs in a signal handler, perhaps with the C heap damaged, so none of it allocates.

#include "arch/crash.h"

#include <unistd.h>

#include <atomic>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <string_view>

#include "arch/machine_code.h"
#include "arch/port.h"

#ifdef FUDA_HAVE_LIBUNWIND
#define UNW_LOCAL_ONLY
#include <libunwind.h>

// The demangler of the static libstdc++, in the form that needs no heap. It returns 0 on success.
extern "C" int demangle_in_pieces(const char* name, void (*write)(const char*, std::size_t, void*),
                                  void* argument) asm("__gcclibcxx_demangle_callback");
#else
#include <unwind.h>
#endif

namespace fuda::arch {
namespace {

constexpr int most_frames = 40;
constexpr unsigned seconds_for_the_report = 10;

void (*crash_hook)() = nullptr;
volatile std::sig_atomic_t fatal_signal = 0;

void say(std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
    if (written <= 0) return;
    text.remove_prefix(static_cast<std::size_t>(written));
  }
}

void say_hex(std::uint64_t number) {
  char digits[16];
  say("0x");
  say({digits, std::to_chars(digits, digits + sizeof digits, number, 16).ptr});
}

void say_signal(int signal, const siginfo_t& info) {
  say("fuda: crashed with ");
  for (const FaultSignal& known : fault_signals) {
    if (known.number == signal) say(known.name);
  }
  if (info.si_code > 0 && info.si_code != SI_KERNEL) {
    say(" at address ");
    say_hex(reinterpret_cast<std::uintptr_t>(info.si_addr));
  }
  say(". This is a fault in Fuda, not in the Lisp program.\n");
}

void say_instruction(std::uintptr_t address) {
  const auto* const code = reinterpret_cast<const std::uint8_t*>(address);
  say("Instruction at ");
  say_hex(address);
  say(": ");
#ifdef FUDA_CAN_DISASSEMBLE
  if (const Instruction instruction(code); instruction.is_valid()) {
    for (const char* text : {+instruction->mnemonic, " ", +instruction->op_str, "\n"}) say(text);
    return;
  }
#endif
  std::uint32_t bits = 0;
  std::memcpy(&bits, code, sizeof bits);
  say_hex(bits);
  say("\n");
}

#ifdef FUDA_HAVE_LIBUNWIND

void say_function(unw_cursor_t& frame) {
  char name[1024] = "";
  unw_word_t offset = 0;
  unw_get_proc_name(&frame, name, sizeof name, &offset);
  if (name[0] == '\0') return;
  say(" ");
  const auto say_piece = [](const char* text, std::size_t size, void*) { say({text, size}); };
  if (demangle_in_pieces(name, say_piece, nullptr) != 0) say(name);
  say(" + ");
  say_hex(offset);
}

void say_frames(void* context) {
  unw_cursor_t frame;
  if (unw_init_local2(&frame, static_cast<unw_context_t*>(context), UNW_INIT_SIGNAL_FRAME) != 0) {
    return;
  }
  for (int count = 0; count < most_frames; ++count) {
    unw_word_t address = 0;
    unw_get_reg(&frame, UNW_REG_IP, &address);
    say("  ");
    say_hex(address);
    say_function(frame);
    say("\n");
    if (unw_step(&frame) <= 0) return;
  }
  say("  ...\n");
}

#else

// The compiler's own unwinder knows no names; addr2line gives them. It starts in the handler.
void say_frames(void* /*context*/) {
  int count = 0;
  const auto say_frame = [](_Unwind_Context* frame, void* counter) {
    say("  ");
    say_hex(_Unwind_GetIP(frame));
    say("\n");
    return ++*static_cast<int*>(counter) < most_frames ? _URC_NO_REASON : _URC_END_OF_STACK;
  };
  _Unwind_Backtrace(say_frame, &count);
}

#endif

void handle_now(int signal, void (*handler)(int)) {
  std::signal(signal, handler);
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, signal);
  pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
}

[[noreturn]] void die(int /*later_signal*/) {
  handle_now(fatal_signal, SIG_DFL);
  std::raise(fatal_signal);
  std::_Exit(128 + fatal_signal);
}

}  // namespace

void set_crash_hook(void (*hook)()) { crash_hook = hook; }

[[gnu::noinline]] void fault_deliberately() {
  const volatile std::uintptr_t unmapped = 16;
  std::_Exit(*reinterpret_cast<const volatile int*>(unmapped));
}

void report_crash(int signal, const siginfo_t& info, void* context) {
  // The first thread to crash writes the report, and ends the others with it.
  static std::atomic_flag is_reporting;
  while (is_reporting.test_and_set()) pause();
  fatal_signal = signal;
  handle_now(SIGALRM, die);
  alarm(seconds_for_the_report);

  say_signal(signal, info);
  const std::uintptr_t address = port::program_counter(context);
  const bool jumped_nowhere =
      signal == SIGSEGV && address == reinterpret_cast<std::uintptr_t>(info.si_addr);
  if (address != 0 && !jumped_nowhere) say_instruction(address);
  say("Native backtrace:\n");
  say_frames(context);
  if (crash_hook != nullptr) crash_hook();
  die(signal);
}

}  // namespace fuda::arch
