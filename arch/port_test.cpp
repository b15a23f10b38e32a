// Says what is wrong with a port: `make port-test CPU=...`. It needs nothing but arch/.

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <limits>
#include <sstream>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "arch/trap.h"

namespace fuda::arch {
namespace {

using Word = std::uint64_t;

// A test collects complaints, and passes if it has none.
std::vector<std::string> complaints;

template <class... Parts>
void require(bool holds, const Parts&... parts) {
  if (holds) return;
  std::ostringstream text;
  ((text << std::hex << std::showbase) << ... << parts);
  complaints.push_back(text.str());
}

// Tags --------------------------------------------------------------------------------------------

alignas(16) const std::uint8_t some_objects[64] = {};
Word object_address() { return reinterpret_cast<Word>(&some_objects[16]); }

template <unsigned Tag>
void check_pointer_tag() {
  require(probe_tag<Tag>(object_address() + Tag), "FUDA_PROBE refuses the right tag ", Tag);
  // Fixnums and immediate flonums point anywhere, so most wrong words are not even mapped.
  for (const Word address : {object_address(), Word{0}, ~Word{15}, Word{0x5a5a} << 48}) {
    for (Word word = address; word - address < 16; ++word) {
      if (word % 8 == Tag) continue;
      if (probe_tag<Tag>(word)) {
        require(false, "FUDA_PROBE for tag ", Tag, " does not trap on ", word);
      } else {
        require(culprit() == word, "tag ", Tag, ": the culprit of ", word, " is ", culprit());
      }
    }
  }
}

void every_wrong_pointer_tag() {
  []<unsigned... Tags>(std::integer_sequence<unsigned, Tags...>) {
    (check_pointer_tag<Tags>(), ...);
  }
  (std::make_integer_sequence<unsigned, 8>());
}

// These hide their operands from the compiler, or show it one, to get each form of the instruction.
[[gnu::noinline]] bool add(std::int64_t a, std::int64_t b, std::int64_t& result) {
  return add_tagged(a, b, result);
}
[[gnu::noinline]] bool subtract(std::int64_t a, std::int64_t b, std::int64_t& result) {
  return subtract_tagged(a, b, result);
}
template <std::int64_t B>
bool add_constant(std::int64_t a, std::int64_t /*b*/, std::int64_t& result) {
  return add_tagged(a, B, result);
}
template <std::int64_t B>
bool subtract_constant(std::int64_t a, std::int64_t /*b*/, std::int64_t& result) {
  return subtract_tagged(a, B, result);
}

using Arithmetic = bool (*)(std::int64_t, std::int64_t, std::int64_t&);

template <class Integer>
bool overflows(int sign, std::int64_t a, std::int64_t b) {
  const auto left = static_cast<Integer>(a);
  const auto right = static_cast<Integer>(b);
  Integer result = 0;
  return sign > 0 ? __builtin_add_overflow(left, right, &result)
                  : __builtin_sub_overflow(left, right, &result);
}

void check_arithmetic(Arithmetic operation, int sign, std::int64_t a, std::int64_t b) {
  const char* const name = sign > 0 ? " + " : " - ";
  const bool are_fixnums = a % 4 == 0 && b % 4 == 0;
  const bool traps = has_tagged_arithmetic && (!are_fixnums || overflows<std::int32_t>(sign, a, b));
  const bool passes = are_fixnums && !traps && !overflows<std::int64_t>(sign, a, b);
  const Word traps_before = thread_trap_count();
  std::int64_t result = 0;
  const bool passed = operation(a, b, result);
  require(passed == passes, a, name, b, passed ? " passes" : " is refused");
  require(!passes || result == (sign > 0 ? a + b : a - b), a, name, b, " gives ", result);
  require(traps == (thread_trap_count() != traps_before), a, name, b, " traps, or fails to");
  const Word wrong = are_fixnums ? no_culprit : static_cast<Word>(a % 4 != 0 ? a : b);
  require(!traps || culprit() == wrong, "the culprit of ", a, name, b, " is ", culprit());
}

template <std::int64_t... Constants>
void check_constants(std::int64_t a) {
  (check_arithmetic(add_constant<Constants>, +1, a, Constants), ...);
  (check_arithmetic(subtract_constant<Constants>, -1, a, Constants), ...);
}

void every_wrong_fixnum_tag_and_overflow() {
  using Limits = std::numeric_limits<std::int64_t>;
  const std::int64_t words[] = {
      0, 1, 2, 3, 4, 5, 6, 7, -4, -1, 0x7ffffffc, -0x80000000L, Limits::max() - 3, Limits::min()};
  for (const std::int64_t a : words) {
    for (const std::int64_t b : words) {
      check_arithmetic(add, +1, a, b);
      check_arithmetic(subtract, -1, a, b);
    }
    check_constants<4, -4, 1, -2, 4092, 4095, -4096>(a);
  }
}

// Registers ---------------------------------------------------------------------------------------

#ifdef FUDA_PROBE

constexpr Word wrong_word = 0x123456789abcde2;

// Runs the port's own assembly, and resumes right behind it.
#define FUDA_TRAP_ON(value, kept)                   \
  asm volatile(FUDA_PROBE FUDA_TRAP_SITE("9f") "9:" \
               : "+r"(kept)                         \
               : [word] "r"(value), [tag] "i"(1)    \
               : FUDA_PROBE_CLOBBERS)

void culprit_in_each_register() {
  Word word = wrong_word;
#define FUDA_TRY(name)                                                                     \
  {                                                                                        \
    word += 16;                                                                            \
    Word unused = 0;                                                                       \
    register Word held asm(#name) = word;                                                  \
    FUDA_TRAP_ON(held, unused);                                                            \
    require(culprit() == word, "with ", word, " in " #name ", the culprit is ", culprit(), \
            "; look at the decoder and read_register");                                    \
  }
  FUDA_PROBE_REGISTERS(FUDA_TRY)
#undef FUDA_TRY
}

void registers_intact_after_a_trap() {
  constexpr Word pattern = 0xfedcba9876543210;
#define FUDA_TRY(name)                                               \
  {                                                                  \
    register Word held asm(#name) = pattern;                         \
    FUDA_TRAP_ON(wrong_word, held);                                  \
    const Word after = held;                                         \
    require(after == pattern, "a trap changes " #name " to ", after, \
            "; look at resume_at and FUDA_PROBE_CLOBBERS");          \
  }
  FUDA_PROBE_REGISTERS(FUDA_TRY)
#undef FUDA_TRY
}

// Without a frame of its own, a function has its operands in other registers.
[[gnu::noinline]] double scale_in_a_leaf(Word word, double number) {
  return probe_tag<1>(word) ? number : number * 3;
}

void floats_intact_in_a_leaf_function() {
  const volatile Word word = wrong_word;
  const volatile double number = 1.5;
  require(scale_in_a_leaf(word, number) == 4.5, "a trap changes a floating-point register");
}

void threads_keep_their_own_traps() {
  constexpr Word each = 500;
  const Word before = trap_count();
  Word found[4] = {};
  std::vector<std::thread> threads;
  for (Word& count : found) {
    threads.emplace_back([&count] {
      const SignalStack stack;
      const Word word = reinterpret_cast<Word>(&count) + 2;
      for (Word i = 1; i <= each; ++i) {
        if (!probe_tag<1>(word) && culprit() == word && thread_trap_count() == i) ++count;
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const Word count : found) require(count == each, "a thread sees another's trap");
  require(trap_count() - before == each * threads.size(), "trap_count loses traps");
}

#endif

// Crashes -----------------------------------------------------------------------------------------

// Runs `fault` in a child process, which must write a whole report and die by `signal`.
void check_crash(void (*fault)(), int signal, const char* mention = "") {
  int ends[2];
  if (pipe(ends) != 0) throw std::runtime_error("no pipe");
  const pid_t child = fork();
  if (child == 0) {
    dup2(ends[1], STDERR_FILENO);
    const rlimit no_core = {0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    set_crash_hook([] { std::fputs("the hook\n", stderr); });
    fault();
    _exit(0);
  }
  close(ends[1]);
  std::string report;
  char piece[4096];
  for (ssize_t size = 0; (size = read(ends[0], piece, sizeof piece)) > 0;) {
    report.append(piece, static_cast<std::size_t>(size));
  }
  close(ends[0]);
  int status = 0;
  waitpid(child, &status, 0);
  require(WIFSIGNALED(status) && WTERMSIG(status) == signal, "the wait status is ", status);
  for (const char* text : {"crashed with SIG", "Native backtrace:\n  0x", "the hook", mention}) {
    require(report.find(text) != std::string::npos, "no `", text, "' in the report:\n", report);
  }
}

void a_bad_address_is_a_crash() {
#if defined(FUDA_HAVE_LIBUNWIND)
  check_crash(fault_deliberately, SIGSEGV, "fuda::arch::fault_deliberately()");
#elif defined(FUDA_PROBE)
  check_crash(fault_deliberately, SIGSEGV, "Instruction at 0x");
#else
  check_crash(fault_deliberately, SIGSEGV);
#endif
}

#ifdef FUDA_PROBE
void a_bad_address_with_the_right_tag_is_a_crash() {
  check_crash([] { _exit(probe_tag<1>(17) ? 1 : 2); }, SIGSEGV);
}
#endif

void a_signal_from_outside_is_a_crash() {
  check_crash([] { std::raise(SIGFPE); }, SIGFPE, "SIGFPE");
  check_crash([] { std::raise(SIGBUS); }, SIGBUS, "SIGBUS");
}

int recurse(const volatile int* depth) {
  const volatile int deeper[64] = {*depth + 1};
  return deeper[0] < 0 ? 0 : recurse(deeper) + deeper[1];
}

void a_full_c_stack_is_a_crash() {
  check_crash(
      [] {
        const rlimit small = {1 << 20, 1 << 20};
        setrlimit(RLIMIT_STACK, &small);
        const int depth = 0;
        _exit(recurse(&depth));
      },
      SIGSEGV);
}

// libunwind and the C++ library each have an unwinder.
void exceptions_still_unwind() {
  std::string caught;
  try {
    require(std::stoi("no number") == 0, "stoi returns");
  } catch (const std::invalid_argument& error) {
    caught = error.what();
  }
  require(!caught.empty(), "an exception is lost");
}

// Running -----------------------------------------------------------------------------------------

int passed = 0;
int failed = 0;

void run(const char* name, void (*test)()) {
  constexpr std::size_t most_shown = 10;
  // The name comes first, since a faulty port is likely to crash.
  std::printf("%s: ", name);
  std::fflush(stdout);
  complaints.clear();
  test();
  std::puts(complaints.empty() ? "ok" : "FAILED");
  ++(complaints.empty() ? passed : failed);
  if (complaints.size() > most_shown) complaints.resize(most_shown);
  for (const std::string& complaint : complaints) std::printf("  %s\n", complaint.c_str());
}

#define FUDA_RUN(test) run(#test, test)

void the_start_up_probe() {
  const TrapSupport support = start_traps();
  std::printf("on %s, %s: ", cpu_name(), support.reason.c_str());
  require(trap_count() == 0 && thread_trap_count() == 0, "its own traps are counted");
#if defined(FUDA_PROBE) && !defined(FUDA_SANITIZED)
  require(support.works, "Fuda falls back to explicit checks here");
#else
  require(!support.works, "it trusts traps that this build cannot have");
#endif
}

[[maybe_unused]] void run_trap_tests() {
  FUDA_RUN(every_wrong_pointer_tag);
  FUDA_RUN(every_wrong_fixnum_tag_and_overflow);
#ifdef FUDA_PROBE
  FUDA_RUN(culprit_in_each_register);
  FUDA_RUN(registers_intact_after_a_trap);
  FUDA_RUN(floats_intact_in_a_leaf_function);
  FUDA_RUN(threads_keep_their_own_traps);
  FUDA_RUN(a_bad_address_with_the_right_tag_is_a_crash);
#endif
}

}  // namespace
}  // namespace fuda::arch

int main() {
  using namespace fuda::arch;
  FUDA_RUN(the_start_up_probe);
#ifndef FUDA_SANITIZED
  run_trap_tests();
#endif
  FUDA_RUN(a_bad_address_is_a_crash);
  FUDA_RUN(a_signal_from_outside_is_a_crash);
  FUDA_RUN(a_full_c_stack_is_a_crash);
  FUDA_RUN(exceptions_still_unwind);
  std::printf("%d passed, %d failed\n", passed, failed);
  return failed == 0 ? 0 : 1;
}
