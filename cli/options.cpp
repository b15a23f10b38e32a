// One table gives both the parsing of the options and the text of --help.

#include "cli/options.h"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <string_view>

#include "builtins/spelling.h"
#include "vm/parallel/strategy.h"

namespace fuda::cli {
namespace {

using Text = std::string_view;

constexpr Text size_units = "KMGT";
constexpr std::size_t least_limit = std::size_t{64} << 10;
constexpr std::size_t greatest_size = std::size_t{4} << 40;

// Thrown by an option that is given a wrong value. `wanted` completes "needs ...".
struct BadValue {
  std::string wanted;
};

std::string quoted(Text text) { return "'" + std::string(text) + "'"; }

// A number with an optional unit, such as 512M. One with no unit counts `default_unit` bytes.
std::size_t parse_size(Text text, std::size_t default_unit) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  const Text suffix(end, text.end());
  std::size_t unit = default_unit;
  if (!suffix.empty()) {
    const int letter = std::toupper(static_cast<unsigned char>(suffix[0]));
    const std::size_t rank = size_units.find(static_cast<char>(letter));
    unit = suffix.size() == 1 && rank != Text::npos ? std::size_t{1} << (10 * (rank + 1)) : 0;
  }
  if (error == std::errc::invalid_argument || unit == 0) throw BadValue{"a size such as 512M"};
  if (error != std::errc() || number > greatest_size / unit) {
    throw BadValue{"a size of at most " + size_text(greatest_size)};
  }
  return number * unit;
}

std::size_t parse_limit(Text text) {
  const std::size_t bytes = parse_size(text, 1);
  if (bytes < least_limit) throw BadValue{"a size of at least " + size_text(least_limit)};
  return bytes;
}

void choose_checks(Options& options, Text mode) {
  if (mode != "trap" && mode != "explicit") throw BadValue{"trap or explicit"};
  options.checks = mode == "trap" ? Checks::trap : Checks::explicit_test;
}

template <class Number>
Number parse_number(Text text, Number least, Number most) {
  Number number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc() || end != text.end() || number < least || number > most) {
    throw BadValue{"a whole number from " + std::to_string(least) + " to " + std::to_string(most)};
  }
  return number;
}

template <class Kind>
std::string_view name_among(std::span<const Kind> kinds, Text name) {
  std::string names;
  for (const Kind& kind : kinds) {
    if (kind.name == name) return kind.name;
    names += (names.empty() ? "" : &kind == &kinds.back() ? " or " : ", ") + std::string(kind.name);
  }
  throw BadValue{names};
}

void choose_scheduler(Options& options, Text name) {
  options.scheduler.name = name_among(scheduler_kinds(), name);
  options.has_scheduler = true;
}

void choose_strategy(Options& options, Text name) {
  options.scheduler.strategy = name_among(strategy_kinds(), name);
}

void choose_workers(Options& options, Text count) {
  options.scheduler.workers = parse_number(count, 1U, max_workers);
}

// A seed asks for a repeatable run, which only one scheduler can give.
void choose_seed(Options& options, Text seed) {
  options.scheduler.seed = parse_number<std::uint64_t>(seed, 0, UINT64_MAX);
  if (!options.has_scheduler) options.scheduler.name = "interleave";
}

void choose_quantum(Options& options, Text count) {
  options.scheduler.quantum = parse_number<std::int64_t>(count, 1, INT32_MAX);
}

void choose_native(Options& options, Text mode) {
  if (mode != "off" && mode != "auto" && mode != "all") throw BadValue{"off, auto or all"};
  options.native = mode == "off"   ? NativeMode::off
                   : mode == "all" ? NativeMode::all
                                   : NativeMode::automatic;
}

struct LanguageRow {
  Language language;
  Text name;
  Text extensions;  // Each is followed by a space.
};

constexpr LanguageRow languages[] = {{Language::utilisp, "utilisp", ".l .lsp .lisp "},
                                     {Language::pailisp, "pailisp", ".scm .ss .sld "},
                                     {Language::concurrent, "concurrent", ".l15 "}};

void choose_dialect(Options& options, Text name) {
  const auto* const row = std::ranges::find(languages, name, &LanguageRow::name);
  if (row == std::end(languages)) throw BadValue{"utilisp, pailisp or concurrent"};
  options.language = row->language;
}

std::optional<Language> language_of(std::string file) {
  for (char& byte : file) byte = static_cast<char>(byte >= 'A' && byte <= 'Z' ? byte | 32 : byte);
  const std::size_t dot = file.rfind('.');
  for (const LanguageRow& row : languages) {
    if (dot != std::string::npos && row.extensions.find(file.substr(dot) + " ") != Text::npos) {
      return row.language;
    }
  }
  return std::nullopt;
}

// One who forgets the file's name must not lose the program that follows.
template <std::optional<std::string> Options::*File>
void choose_output(Options& options, Text path) {
  if (language_of(std::string(path))) throw BadValue{"the name of a file to write"};
  options.*File = path;
}

template <bool Options::*Switch>
void turn_on(Options& options, Text /*value*/) {
  options.*Switch = true;
}

template <Action Chosen>
void choose(Options& options, Text /*value*/) {
  options.action = Chosen;
}

template <bool IsPrinted>
void add_expression(Options& options, Text text) {
  options.expressions.push_back({std::string(text), IsPrinted});
}

void ignore(Options& /*options*/, Text /*value*/) {}
void ignore_number(Options& /*options*/, Text number) { parse_size(number, 1); }

struct Option {
  Text name;
  Text parameter;  // Empty if the option takes no value.
  Text help;       // Empty if the option has no effect.
  void (*apply)(Options& options, Text value);
};

constexpr Option option_table[] = {
    {"-e", "EXPR", "evaluate EXPR and print its value; may be repeated", add_expression<true>},
    {"-E", "EXPR", "evaluate EXPR silently; may be repeated", add_expression<false>},
    {"-n", "", "do not read ~/.utilisprc or ~/.pailisprc before the REPL",
     turn_on<&Options::skips_init_file>},
    {"-I", "FOLDER", "look there for Scheme libraries; may be repeated",
     [](Options& options, Text folder) { options.library_folders.emplace_back(folder); }},
    {"--dialect", "NAME", "utilisp, pailisp or concurrent, whatever the extension", choose_dialect},
    {"--checks", "trap|explicit", "how types are checked (default: trap, where it works)",
     choose_checks},
    {"--native", "off|auto|all", "compile to machine code (default: auto, what runs hot)",
     choose_native},
    {"--scheduler", "NAME", "threads (the default), or interleave: one thread, repeatably",
     choose_scheduler},
    {"--strategy", "NAME", "for parallel constructs: seq, etc, she (the default) or ltc",
     choose_strategy},
    {"--workers", "N", "the most threads (default: the usable cores)", choose_workers},
    {"--seed", "N", "interleave in another repeatable way", choose_seed},
    {"--quantum", "N", "the calls and loop turns in a process's turn", choose_quantum},
    {"--max-heap", "SIZE", "the most live data, such as 512M (default: up to 1G)",
     [](Options& options, Text size) { options.max_heap = parse_limit(size); }},
    {"--max-stack", "SIZE", "the most stack (default: up to 512M)",
     [](Options& options, Text size) { options.max_stack = parse_limit(size); }},
    {"-h", "KILOBYTES", "let the heap reach this size before a full collection",
     [](Options& options, Text size) { options.initial_heap = parse_size(size, 1024); }},
    {"--stats", "", "print counters on standard error at exit", turn_on<&Options::stats>},
    {"--trace", "FILE", "write each worker's timeline, for Perfetto",
     choose_output<&Options::trace_file>},
    {"--profile", "", "print the time by function and line at exit", turn_on<&Options::profile>},
    {"--profile-stacks", "FILE", "write folded stacks, for a flame graph",
     choose_output<&Options::stacks_file>},
    {"--gc-stress", "", "collect at every chance, and verify the heap",
     turn_on<&Options::gc_stress>},
    {"--observe-all", "", "keep every variable on the binding stack",
     turn_on<&Options::observe_all>},
    {"--crash-test", "", "define (crash), which faults, to try the crash report",
     turn_on<&Options::crash_test>},
    {"--info", "", "describe the CPU, checks, native code and limits", choose<Action::info>},
    {"--reference", "", "print the reference manual, as Markdown", choose<Action::reference>},
    {"--version", "", "print the version", choose<Action::version>},
    {"--help", "", "print this text", choose<Action::help>},
    {"-F", "", "", ignore},
    {"-N", "", "", ignore},
    {"-p", "N", "", ignore_number},
    {"-ls", "N", "", ignore_number},
    {"-bs", "N", "", ignore_number},
    {"-cs", "N", "", ignore_number},
    {"-es", "N", "", ignore_number},
    {"-m", "N", "", ignore_number},
    {"-gctype", "N", "", ignore_number},
};

std::string usage_of(const Option& option) {
  std::string usage(option.name);
  if (!option.parameter.empty()) usage.append(" ").append(option.parameter);
  return usage;
}

const Option& find_option(Text name) {
  const auto* const found = std::ranges::find(option_table, name, &Option::name);
  if (found != std::end(option_table)) return *found;
  NearestName nearest(name);
  for (const Option& option : option_table) {
    if (option.name.starts_with("--")) nearest.consider(option.name);
  }
  const std::optional<std::string> guess = nearest.best();
  throw UsageError("unknown option " + quoted(name) +
                   (guess ? "; did you mean " + *guess + "?" : ""));
}

// Applies the option at the front of `words`, and returns the words that are left.
std::span<const std::string> take_option(Options& options, std::span<const std::string> words) {
  const Text word = words.front();
  words = words.subspan(1);
  const std::size_t equals = word.starts_with("--") ? word.find('=') : Text::npos;
  // With no size after it, -h is surely a call for help.
  const Option& option =
      find_option(word == "-h" && words.empty() ? "--help" : word.substr(0, equals));
  const std::string name(option.name);

  Text value;
  if (equals != Text::npos) {
    if (option.parameter.empty()) throw UsageError(name + " takes no value");
    value = word.substr(equals + 1);
  } else if (!option.parameter.empty()) {
    if (words.empty()) throw UsageError(name + " needs a value: " + usage_of(option));
    value = words.front();
    words = words.subspan(1);
  }
  try {
    option.apply(options, value);
  } catch (const BadValue& bad) {
    throw UsageError(name + " needs " + bad.wanted + ", not " + quoted(value));
  }
  return words;
}

bool is_option(Text word) { return word.starts_with('-') && word != "-" && word != "--"; }

}  // namespace

Options parse_options(std::span<const std::string> words) {
  Options options;
  while (!words.empty() && is_option(words.front())) words = take_option(options, words);
  if (!words.empty() && words.front() == "--") words = words.subspan(1);
  if (!words.empty()) {
    if (!options.language) options.language = language_of(words.front());
    options.program = words.front() == "-" ? "/dev/stdin" : words.front();
    options.arguments.assign(words.begin() + 1, words.end());
  }
  if (options.language == Language::concurrent && !options.has_scheduler) {
    options.scheduler.name = "interleave";
  }
  return options;
}

std::string help_text() {
  constexpr std::size_t usage_width = 24;
  std::string text =
      "Usage: fuda [OPTIONS]                 start the REPL\n"
      "       fuda [OPTIONS] FILE [ARG...]   run a program (- is standard input)\n"
      "\nA FILE that ends in .scm, .ss or .sld is PaiLisp (Scheme), one in .l15 is a Concurrent\n"
      "LISP deck, and any other is UtiLisp.\n"
      "\nOptions:\n";
  std::string ignored;
  for (const Option& option : option_table) {
    std::string usage = usage_of(option);
    if (option.help.empty()) {
      ignored += (ignored.empty() ? "  " : ", ") + usage;
    } else {
      usage.resize(std::max(usage_width, usage.size() + 2), ' ');
      text.append("  ").append(usage).append(option.help).append("\n");
    }
  }
  return text + "\nOptions of UtiLisp/C that are accepted and have no effect:\n" + ignored +
         "\n\nExit status: 0; 1 after an uncaught error; 2 for wrong usage; 130 after Ctrl-C.\n";
}

std::string size_text(std::size_t bytes) {
  std::string unit;
  for (const char larger : size_units) {
    if (bytes == 0 || bytes % 1024 != 0) break;
    bytes /= 1024;
    unit = larger;
  }
  return std::to_string(bytes) + unit;
}

}  // namespace fuda::cli
