// Decides what to translate, and when.
//
// It goes by counts and never by the clock, so a second run of a program makes the same modules at
// the same moments, and finds them in the cache. Code is translated early, since that is cheap, but
// the C compiler is started only if the code then goes on running.

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/interp/dispatch.h"
#include "vm/native/native.h"
#include "vm/native/runtime.h"
#include "vm/native/workshop.h"
#include "vm/process/world.h"
#include "vm/vm.h"

namespace fuda::native {
namespace {

using State = Module::State;

// All of these are in passes through Polls, of which the interpreter makes about 200 a microsecond.
constexpr std::uint64_t least_passes_to_translate = 30'000;
constexpr std::uint64_t passes_to_translate_a_byte = 4;
constexpr std::uint64_t least_passes_to_build = 500'000;
constexpr std::uint32_t least_hot_passes = 2 * later_count;
// A Poll of native code's is passed by the interpreter for a while after each collection.
constexpr std::uint32_t straggler_discount = 16;

// The codes that have been running in the interpreter since the last translation.
class Candidates final : public gc::Roots {
 public:
  void trace(gc::Visitor& visitor) override {
    for (const Code* code : codes) visitor.visit(code);
  }

  std::vector<const Code*> codes;
  std::uint64_t passes = 0;
  std::uint64_t bytes = 0;
  std::uint64_t waiting_passes = 0;  // Those of the modules that are waiting.
  std::uint64_t waiting_bytes = 0;
  // Each makes the tier more patient, so that a program that keeps changing is not held up.
  std::uint64_t builds = 0;
  std::uint64_t withdrawals = 0;
};

Candidates candidates;

Module* module_of(const Code& code) { return static_cast<Module*>(code.module); }

// Only careful code is still right after a redefinition, and nothing would say that one had come.
bool is_translatable(const Code& code) {
  return can_translate(code) && (!code.is_retired() || code.variant.is_careful);
}

template <class Test>
void withdraw_if(Test test) {
  for (Module* module : std::vector(modules())) {
    if (!test(*module)) continue;
    if (module->state != State::waiting) ++candidates.withdrawals;
    withdraw(*module);
  }
  tend_builds();
}

void translate_candidates() {
  std::vector<const Code*> codes;
  // What has not been worth building alone joins the new code.
  for (Module* module : std::vector(modules())) {
    if (module->state != State::waiting) continue;
    for (const Code* code : module->codes) {
      if (code->module == module) codes.push_back(code);
    }
    withdraw(*module);
  }
  for (const Code* code : std::exchange(candidates.codes, {})) {
    if (std::exchange(code->heat, 0) >= least_hot_passes) codes.push_back(code);
  }
  std::erase_if(codes, [](const Code* code) { return !is_translatable(*code); });
  candidates.passes = candidates.bytes = candidates.waiting_bytes = 0;
  while (!codes.empty() && has_room_for_modules()) {
    const Module& module = make_module(codes);
    if (module.state != State::waiting) continue;
    for (const Code* code : module.codes) candidates.waiting_bytes += code->bytes;
  }
}

void count_waiting(std::uint32_t passes) {
  candidates.waiting_passes += passes;
  if (candidates.waiting_passes < least_passes_to_build * (8 + candidates.builds) / 8) return;
  candidates.waiting_passes = candidates.waiting_bytes = 0;
  ++candidates.builds;
  for (Module* module : modules()) {
    if (module->state == State::waiting) queue(*module);
  }
}

void count_candidate(const Code& code, std::uint32_t passes) {
  if (code.heat == 0) candidates.codes.push_back(&code);
  if (code.heat < least_hot_passes && code.heat + passes >= least_hot_passes) {
    candidates.bytes += code.bytes;
  }
  code.heat += passes;
  candidates.passes += passes;
  const std::uint64_t due =
      least_passes_to_translate +
      passes_to_translate_a_byte * (candidates.bytes + candidates.waiting_bytes);
  if (candidates.passes >= due * (4 + candidates.withdrawals) / 4) translate_candidates();
}

// The process is past a Poll that leads to no native code.
void count(const Instruction& poll) {
  const CompilerLock lock;
  Gate& gate = poll.gate();
  const Code& code = *poll.site().code;
  if (gate.entrance != nullptr) return;
  const Module* const module = module_of(code);
  const State state = module != nullptr ? module->state : State::withdrawn;
  if (state == State::queued || state == State::building || state == State::failed ||
      !is_translatable(code)) {
    return set_gated(poll, false);
  }
  store_shared(gate.countdown, later_count);
  if (state == State::waiting) return count_waiting(later_count);
  const std::uint32_t passes = gate.passes == 0 ? first_count : later_count;
  if (state != State::installed) {
    gate.passes += std::min(passes, UINT32_MAX - gate.passes);
    return count_candidate(code, passes);
  }
  // Its next module gets a way in here, unless it has too many arguments for one.
  if (is_entry(poll) && gate.passes != 0) return set_gated(poll, false);
  gate.passes = is_entry(poll) ? passes : UINT32_MAX;
  count_candidate(code, is_entry(poll) ? least_hot_passes : later_count / straggler_discount);
}

// Ctrl-C ends the wait, and the code is installed later.
void compile_and_wait(const Code& code) {
  std::optional<toolchain::Build> build;
  {
    const CompilerLock lock;
    if (!is_translatable(code) || !has_room_for_modules()) return;
    Module* module = module_of(code);
    if (module == nullptr || module->state == State::installed) {
      std::vector codes{&code};
      module = &make_module(codes);
    }
    if (module->state == State::waiting || module->state == State::queued) build_now(*module);
    build = module->build;
  }
  while (build && !interrupt_pending && !build->wait_for(std::chrono::milliseconds(20))) {}
  install_finished_modules();
}

void mark_loops_hot(const Code& code) {
  for_each_poll(code, [](const Instruction& poll) {
    if (!is_entry(poll)) poll.gate().passes = UINT32_MAX;
  });
}

void compile_at_first_pass(const Instruction& poll) {
  const Code& code = *poll.site().code;
  {
    const CompilerLock lock;
    if (poll.gate().entrance != nullptr) return;
    set_gated(poll, false);
    if (is_entry(poll) && code.unit->function->source_kind() == Function::Source::form) return;
    const Module* const module = module_of(code);
    if (module != nullptr && module->state == State::failed) return;
    if (is_entry(poll) && module != nullptr && poll.gate().passes != 0) return;
    if (is_entry(poll)) poll.gate().passes = 1;
    mark_loops_hot(code);
  }
  compile_and_wait(code);
}

}  // namespace

void watch(const Code& code) {
  if (vm_options().native == NativeMode::off || !can_translate(code)) return;
  shut_gates(code);
}

void pass_gate(Process& process) {
  const Instruction& poll = *process.pc->plus(-static_cast<std::ptrdiff_t>(poll_bytes));
  Entrance* entrance = load_shared(poll.gate().entrance);
  if (entrance == nullptr) {
    if (is_compiled_at_once(*poll.site().code)) {
      compile_at_first_pass(poll);
    } else {
      count(poll);
    }
    entrance = load_shared(poll.gate().entrance);
  }
  if (entrance == nullptr) return;
  if (entrance->counting != Counting::none || limits.counted.load(std::memory_order_relaxed) == 0) {
    return run(process, poll, *entrance);
  }
  const CompilerLock lock;
  count_turns();
  withdraw_if([](const Module& module) { return module.counting == Counting::none; });
}

void install_finished_modules() {
  const CompilerLock lock;
  has_news = false;
  tend_builds();
}

void forget(const Code& code) {
  const CompilerLock lock;
  if (!std::exchange(code.is_translated, false)) return;
  withdraw_if(
      [&code](const Module& module) { return std::ranges::count(module.codes, &code) != 0; });
}

void forget_all() {
  const CompilerLock lock;
  withdraw_if([](const Module& /*module*/) { return true; });
}

void forget_users_of_global(Symbol name) {
  const CompilerLock lock;
  const std::size_t before = modules().size();
  withdraw_if(
      [name](const Module& module) { return std::ranges::count(module.globals, name) != 0; });
  if (modules().size() != before) request_safepoints();
}

bool compile(Function& function) {
  if (vm_options().native == NativeMode::off) return false;
  const Code& code = function.code();
  if (!machine_code(function).empty()) return function.is_to_be_native = true;
  {
    const CompilerLock lock;
    function.is_to_be_native = true;
    for (const std::uint32_t entry : code.entries) code.at(entry)->gate().passes |= 1;
    mark_loops_hot(code);
  }
  compile_and_wait(code);
  return !machine_code(function).empty();
}

void revert(Function& function) {
  const CompilerLock lock;
  function.is_to_be_native = false;
  if (const Code* const code = function.code_if_any()) forget(*code);
}

std::vector<const void*> machine_code(Function& function) {
  const CompilerLock lock;
  std::vector<const void*> addresses;
  const Code* const code = function.code_if_any();
  const Module* const module = code != nullptr ? module_of(*code) : nullptr;
  if (module == nullptr || module->state != State::installed) return addresses;
  for (const Routine& routine : module->routines) {
    if (routine.code == code) addresses.push_back(routine.address);
  }
  return addresses;
}

std::uint64_t function_count() {
  const CompilerLock lock;
  return installed_functions();
}

}  // namespace fuda::native
