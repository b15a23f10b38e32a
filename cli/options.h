// The command line. This folder holds `main`, the options and the terminal; it may include every
// other folder, and none includes it. The loops that read, evaluate and print are in lisp/.

#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "gc/checks.h"
#include "vm/process/scheduler.h"
#include "vm/vm.h"

namespace fuda::cli {

// Its message completes "fuda: ...", and the exit status is 2.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

enum class Action { run, help, version, info, reference };

enum class Language { utilisp, pailisp, concurrent };

struct Expression {
  std::string text;
  bool is_printed;
};

struct Options {
  Action action = Action::run;
  std::vector<Expression> expressions;  // Evaluated in order, before the program.
  std::optional<std::string> program;
  std::vector<std::string> arguments;  // What follows the program's name.
  std::optional<Language> language;    // From --dialect, or else the program's extension.
  std::vector<std::string> library_folders;

  std::optional<Checks> checks;
  NativeMode native = NativeMode::automatic;
  std::optional<std::size_t> max_heap;
  std::optional<std::size_t> max_stack;
  std::optional<std::size_t> initial_heap;
  SchedulerOptions scheduler;
  bool has_scheduler = false;  // Otherwise the dialect decides.
  bool skips_init_file = false;
  bool gc_stress = false;
  bool observe_all = false;
  bool stats = false;
  std::optional<std::string> trace_file;
  bool profile = false;
  std::optional<std::string> stacks_file;
  bool crash_test = false;

  bool is_interactive() const { return !program && expressions.empty(); }
};

// `words` leaves out the command's own name. Throws UsageError.
Options parse_options(std::span<const std::string> words);

std::string help_text();

// "512M", with the largest unit that divides the size.
std::string size_text(std::size_t bytes);

}  // namespace fuda::cli
