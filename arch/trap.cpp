#include "arch/trap.h"

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <new>

#include "arch/c_text.h"
#include "arch/crash.h"
#include "arch/machine_code.h"

namespace fuda::arch {

// One entry that FUDA_TRAP_SITE makes.
struct TrapSite {
  std::uintptr_t instruction;
  std::uintptr_t resume;
};

// The linker marks the ends of the table. They are null if it has no entries.
[[gnu::weak]] extern const TrapSite first_site[] asm("__start_fuda_trap_sites");
[[gnu::weak]] extern const TrapSite end_of_sites[] asm("__stop_fuda_trap_sites");

namespace {

// Room for a crash report, whose hook prints Lisp data. Only the pages that it touches cost memory.
constexpr std::size_t signal_stack_bytes = std::size_t{512} << 10;

constinit std::atomic<std::uint64_t> all_traps = 0;

constinit std::atomic<TrapTable*> loaded_tables = nullptr;

const TrapSite* find_site(std::uintptr_t address) {
  const auto find_in = [address](const void* first, const void* end) -> const TrapSite* {
    const TrapSite* const site =
        std::ranges::find(static_cast<const TrapSite*>(first), static_cast<const TrapSite*>(end),
                          address, &TrapSite::instruction);
    return site != end ? site : nullptr;
  };
  const TrapSite* site = find_in(first_site, end_of_sites);
  for (const TrapTable* table = loaded_tables; site == nullptr && table != nullptr;
       table = table->next) {
    site = find_in(table->first, table->end);
  }
  return address != 0 ? site : nullptr;
}

// The word whose tag made the check trap, if any.
std::optional<std::uint64_t> wrong_operand(const Check& check, port::Context context) {
  const std::uint64_t first = port::read_register(context, check.first);
  const auto constant = static_cast<std::uint64_t>(check.constant);
  if (check.kind == Check::Kind::access) {
    return (first + constant) % 8 != 0 ? std::optional(first) : std::nullopt;
  }
  if (first % 4 != 0) return first;
  const std::uint64_t second =
      check.second ? port::read_register(context, *check.second) : constant;
  return second % 4 != 0 ? std::optional(second) : std::nullopt;
}

// Returns false if the fault is no trap: it is not at a check, or the tag is right and the address
// is bad.
bool resume_after_trap(port::Context context) {
  const std::uintptr_t address = port::program_counter(context);
  const TrapSite* const site = find_site(address);
  if (site == nullptr) return false;
  const std::optional<Check> check = port::decode_at(address);
  if (!check) return false;

  const std::optional<std::uint64_t> word = wrong_operand(*check, context);
  // With good tags, arithmetic has only overflowed 32 bits, but an access has a bad address.
  if (!word && check->kind == Check::Kind::access) return false;
  thread_traps.culprit = word.value_or(no_culprit);
  port::resume_at(context, site->resume);
  thread_traps.count = thread_traps.count + 1;
  all_traps.fetch_add(1, std::memory_order_relaxed);
  return true;
}

void handle_fault(int signal, siginfo_t* info, void* context) {
  const bool sent_by_a_process = info->si_code <= 0;
  if (sent_by_a_process || !resume_after_trap(context)) report_crash(signal, *info, context);
}

void install_handlers() {
  static const SignalStack stack;
  struct sigaction action {};
  action.sa_sigaction = handle_fault;
  action.sa_flags = SA_SIGINFO | SA_ONSTACK;
  // No other handler may run, and trap, while this one holds the decoder.
  sigfillset(&action.sa_mask);
  for (const FaultSignal& signal : fault_signals) sigaction(signal.number, &action, nullptr);
}

// Why not even to try a trap, or null.
const char* obstacle() {
#if !defined(FUDA_PROBE)
  return "this CPU's port has no trapping instruction";
#elif defined(FUDA_SANITIZED)
  return "this build has sanitizers";
#else
  // Valgrind calls each trap an error, and gives the handler registers that may be out of date.
  const char* const preloaded = std::getenv("LD_PRELOAD");
  const bool valgrind = preloaded != nullptr && std::strstr(preloaded, "vgpreload") != nullptr;
  return valgrind ? "running under valgrind" : nullptr;
#endif
}

// Tries every misalignment, since some CPUs let an access through if it stays within 16 bytes.
const char* fault_in_pointer_checks() {
  constexpr unsigned tag = 1;
  alignas(64) static const std::uint8_t object[64] = {};
  const auto address = reinterpret_cast<std::uint64_t>(&object[16]);
  for (std::uint64_t word = address; word < address + 8; ++word) {
    const bool is_right = word == address + tag;
    if (probe_tag<tag>(word) != is_right) return "a misaligned load does not trap on this machine";
    if (!is_right && culprit() != word) return "the trap handler finds the wrong culprit";
  }
  return nullptr;
}

const char* fault_in_fixnum_checks() {
  for (std::int64_t word = 1; has_tagged_arithmetic && word < 4; ++word) {
    std::int64_t result = 0;
    if (add_tagged(word, 4, result) || subtract_tagged(4, word, result)) {
      return "tagged arithmetic does not trap on this machine";
    }
  }
  return nullptr;
}

TrapSupport install_and_probe() {
  start_disassembler();
  port::prepare();
  install_handlers();
  const char* fault = obstacle();
  if (fault == nullptr) fault = fault_in_pointer_checks();
  if (fault == nullptr) fault = fault_in_fixnum_checks();
  thread_traps.count = 0;
  all_traps = 0;
  if (fault != nullptr) return {false, fault};
  return {true, "every wrong tag trapped in the start-up probe"};
}

}  // namespace

const char* cpu_name() { return FUDA_CPU; }

TrapSupport start_traps() {
  static const TrapSupport support = install_and_probe();
  return support;
}

std::uint64_t trap_count() { return all_traps.load(std::memory_order_relaxed); }

TrapTable::TrapTable(const void* first_row, const void* end_of_rows)
    : first(first_row), end(end_of_rows), next(loaded_tables) {
  loaded_tables = this;
}

TrapTable::~TrapTable() {
  if (loaded_tables == this) loaded_tables = next;
  for (TrapTable* table = loaded_tables; table != nullptr; table = table->next) {
    if (table->next == this) table->next = next;
  }
}

SignalStack::SignalStack()
    : memory_(mmap(nullptr, signal_stack_bytes, PROT_READ | PROT_WRITE,
                   MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0)) {
  if (memory_ == MAP_FAILED) throw std::bad_alloc();
  stack_t stack{};
  stack.ss_sp = memory_;
  stack.ss_size = signal_stack_bytes;
  sigaltstack(&stack, nullptr);
}

SignalStack::~SignalStack() {
  stack_t none{};
  none.ss_flags = SS_DISABLE;
  sigaltstack(&none, nullptr);
  munmap(memory_, signal_stack_bytes);
}

}  // namespace fuda::arch
