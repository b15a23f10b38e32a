#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <string>
#include <utility>

#include "arch/trap.h"
#include "builtins/backtrace.h"
#include "builtins/session.h"
#include "builtins/termination.h"
#include "cli/keyboard.h"
#include "cli/limits.h"
#include "cli/options.h"
#include "cli/profile.h"
#include "cli/reference.h"
#include "cli/terminal.h"
#include "vm/compile/pailisp/libraries.h"
#include "vm/io/descriptor.h"
#include "vm/io/stream.h"
#include "vm/io/terminal.h"
#include "vm/lists.h"
#include "vm/native/native.h"
#include "vm/native/toolchain/keeper.h"
#include "vm/process/trace.h"
#include "vm/vm.h"

namespace fuda::cli {
namespace {

constexpr int failure = 1;
constexpr int wrong_usage = 2;

void complain(const std::string& message) { std::fprintf(stderr, "fuda: %s\n", message.c_str()); }

struct CheckMode {
  Checks checks;
  std::string reason;
};

CheckMode choose_checks(const Options& options) {
  const arch::TrapSupport traps = arch::start_traps();
  if (options.checks == Checks::explicit_test) return {Checks::explicit_test, "from --checks"};
  if (options.checks && !traps.works) {
    throw UsageError("--checks trap cannot work here: " + traps.reason);
  }
  return {traps.works ? Checks::trap : Checks::explicit_test, traps.reason};
}

std::string native_text(NativeMode mode) {
  if (mode == NativeMode::off) return "off (from --native)";
  const toolchain::Trial trial = toolchain::try_compiler();
  const char* const name = !trial.works ? "off" : mode == NativeMode::all ? "all" : "auto";
  return name + (" (" + trial.detail + ")");
}

std::string info_text(const Options& options) {
  const CheckMode mode = choose_checks(options);
  const Limits limits = choose_limits(options, system_allowance());
  const auto line = [](const char* name, const std::string& value, const std::string& reason) {
    return name + (": " + value) + (reason.empty() ? "\n" : " (" + reason + ")\n");
  };
  return line("version", version, "") + line("cpu", arch::cpu_name(), "") +
         line("checks", mode.checks == Checks::trap ? "trap" : "explicit", mode.reason) +
         line("native", native_text(options.native), "") +
         line("max-heap", size_text(limits.heap.bytes), limits.heap.reason) +
         line("max-stack", size_text(limits.stack.bytes), limits.stack.reason);
}

void start(const Options& options) {
  const Allowance allowance = system_allowance();
  const Limits limits = choose_limits(options, allowance);
  SchedulerOptions scheduler = options.scheduler;
  fit_threads(scheduler, allowance);
  start_vm({choose_checks(options).checks, limits.heap.bytes, limits.stack.bytes,
            limits.deep_stacks, options.gc_stress, options.observe_all, scheduler, options.native});
  if (options.initial_heap) gc::expand_to(std::min(*options.initial_heap, limits.heap.bytes));
}

void print_statistics() {
  const gc::Statistics heap = gc::statistics();
  const std::pair<const char*, std::uint64_t> counters[] = {
      {"traps", arch::trap_count()},
      {"collections", heap.collections},
      {"full-collections", heap.full_collections},
      {"parallel-collections", heap.parallel_collections},
      {"collection-microseconds", heap.microseconds},
      {"allocated-bytes", heap.allocated_bytes},
      {"processes", processes_started()},
      {"steals", steals()},
      {"native-functions", native::function_count()},
  };
  for (const auto& [name, count] : counters) {
    std::fprintf(stderr, "%s: %s\n", name, std::to_string(count).c_str());
  }
}

void add_to_crash_report() {
  std::fprintf(stderr, "Lisp backtrace:\n%s", summarise_calls().lines.c_str());
  OutputBuffer::drain_all();
}

// Only the REPL reads it, so that a program means the same for every user.
Value init_file(const Options& options) {
  const char* const home = std::getenv("HOME");
  if (!options.is_interactive() || options.skips_init_file || home == nullptr) return nil();
  const std::string path =
      std::string(home) + (session.speaks_pailisp ? "/.pailisprc" : "/.utilisprc");
  if (access(path.c_str(), F_OK) != 0) return nil();
  return String::make(path);
}

// The folders of -I come first, then the program's own, then the current one.
void set_library_path(const Options& options) {
  std::vector<std::string> folders = options.library_folders;
  const std::string program = options.program.value_or("");
  if (const std::size_t slash = program.rfind('/'); slash != std::string::npos) {
    folders.push_back(program.substr(0, slash + 1));
  }
  std::vector<std::string>& path = pailisp::library_path();
  path.insert(path.begin(), folders.begin(), folders.end());
}

const char* main_function(const Options& options) {
  if (options.language == Language::concurrent) return "%deck-main";
  return session.speaks_pailisp ? "%pailisp-main" : "%main";
}

// Leaves by ExitRequest.
void run_program(const Options& options) {
  catch_termination();
  inspect_terminal();
  if (options.trace_file) trace::start(*options.trace_file);
  start_profile(options);
  start(options);
  set_library_path(options);
  if (options.stats) std::atexit(print_statistics);
  catch_interrupts();
  arch::set_crash_hook(add_to_crash_report);
  if (options.crash_test) run("%define-crash", {});
  ListBuilder expressions;
  for (const auto& [text, is_printed] : options.expressions) {
    expressions.add(cons(String::make(text), boolean(is_printed)));
  }
  const Value program = options.program ? Value(String::make(*options.program)) : nil();
  const Value arguments[] = {expressions.finish(), program, init_file(options)};
  run(main_function(options), arguments);
}

void act(const Options& options) {
  OutputBuffer& output = OutputBuffer::standard();
  switch (options.action) {
    case Action::run: return run_program(options);
    case Action::help: return output.write(help_text());
    case Action::version: return output.write(std::string("fuda ") + version + "\n");
    case Action::info: return output.write(info_text(options));
    case Action::reference:
      start(options);
      return output.write(session.speaks_pailisp ? pailisp_reference_text() : reference_text());
  }
}

// Calls `step`, and returns the exit status that it asks for or deserves.
template <class Step>
int status_of(Step step) {
  try {
    step();
    return 0;
  } catch (const ExitRequest& request) {
    return request.status;
  } catch (const UsageError& error) {
    complain(error.what() + std::string("\nTry 'fuda --help'."));
    return wrong_usage;
  } catch (const std::bad_alloc&) {
    complain("out of memory");
  } catch (const std::exception& error) {
    complain(error.what());
  }
  return failure;
}

int obey_command_line() {
  const int status = status_of([] {
    const Options options = parse_options(std::span(session.command_line).subspan(1));
    session.program = options.program.value_or("");
    session.arguments = options.arguments;
    session.speaks_pailisp = options.language == Language::pailisp;
    if (session.speaks_pailisp) prompt_only_at_top_level();
    act(options);
  });
  const int flush_status = status_of([] {
    if (const auto message = flush_all_streams()) throw std::runtime_error(*message);
  });
  const int trace_status = status_of([] {
    if (const auto message = trace::finish()) throw std::runtime_error(*message);
  });
  const int profile_status = status_of(finish_profile);
  return status != 0 ? status : std::max({flush_status, trace_status, profile_status});
}

}  // namespace
}  // namespace fuda::cli

int main(int count, char** words) {
  fuda::session.command_line.assign(words, words + count);
  if (const auto status = fuda::toolchain::serve_as_keeper(fuda::session.command_line))
    return *status;
  return fuda::cli::obey_command_line();
}
