#include "vm/io/terminal.h"

#include <unistd.h>

#include <csignal>
#include <string>
#include <utility>

#include "vm/error.h"
#include "vm/io/descriptor.h"

namespace fuda {
namespace {

// The manual's way out of a session whose readtable or obvector is ruined.
constexpr std::string_view emergency_exit = "!!!!!!!!!!";

LineSource line_source = nullptr;
bool prompts_always = false;
bool prompts_at_terminal = true;

std::string current_prompt() {
  const Value prompt = symbol_value(variables::prompt);
  if (prompt.is<Symbol>()) return std::string(prompt.as<Symbol>().name().view());
  return std::string(prompt.is<String>() ? prompt.as<String>().view() : "");
}

class TerminalInput final : public StreamRecord, Input::Supplier {
 public:
  TerminalInput() : StreamRecord(Medium::terminal, String::make("terminal-in")) {}

  // One prompt serves a read that is tried again, but not one that follows Ctrl-C.
  void prompt_again() { at_line_start_ = true; }

 private:
  void on_open(Mode mode, Input& input) override {
    require_input_mode(mode);
    input.start(*this);
  }

  std::string_view supply(bool inside_form) override {
    const bool prompts = prompts_always || (prompts_at_terminal && isatty(STDIN_FILENO) != 0);
    if (line_source == nullptr && !prompts) return read();
    const std::string_view line = line_source != nullptr ? ask_source(inside_form) : ask();
    if (line.starts_with(emergency_exit)) throw ExitRequest{1};
    return line;
  }

  bool is_ready() override { return used_ < unused_.size() || is_readable(STDIN_FILENO); }

  static std::string_view ask_source(bool inside_form) {
    OutputBuffer::drain_all(WhenFull::retry);
    return line_source(current_prompt(), inside_form);
  }

  // One line at a time, so that each has its prompt.
  std::string_view ask() {
    if (std::exchange(at_line_start_, false)) OutputBuffer::standard().write(current_prompt());
    if (used_ == unused_.size()) {
      unused_ = read();
      used_ = 0;
    }
    const std::size_t newline = unused_.find('\n', used_);
    at_line_start_ = newline != std::string::npos || unused_.empty();
    const std::size_t start = used_;
    used_ = newline == std::string::npos ? unused_.size() : newline + 1;
    return std::string_view(unused_).substr(start, used_ - start);
  }

  std::string_view read() {
    const Chunk chunk = read_chunk(STDIN_FILENO);
    if (chunk.error != 0) {
      fail(Fault::io, to_value(), failure_message("read", "standard input", chunk.error));
    }
    return chunk.bytes;
  }

  std::string unused_;
  std::size_t used_ = 0;
  bool at_line_start_ = true;
};

struct Terminal {
  Terminal()
      : input(make_pinned<TerminalInput>()->to_value()),
        output(make_descriptor_stream(STDOUT_FILENO, String::make("terminal-out"))),
        error(make_descriptor_stream(STDERR_FILENO, String::make("standard error"))) {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);  // A write past the limit on a file's size then fails.
    input.get().as<Stream>()->open(StreamRecord::Mode::input);
    output.get().as<Stream>()->open(StreamRecord::Mode::output);
    error.get().as<Stream>()->open(StreamRecord::Mode::output);
  }

  static const Terminal& get() {
    static Terminal terminal;
    return terminal;
  }

  gc::Root input;
  gc::Root output;
  gc::Root error;
};

Value initial_input() { return terminal_input_stream(); }
Value initial_output() { return terminal_output_stream(); }

}  // namespace

namespace variables {
SystemVariable standard_input("standard-input", "The stream that input functions use by default.",
                              initial_input);
SystemVariable standard_output("standard-output",
                               "The stream that output functions use by default.", initial_output);
SystemVariable terminal_input("terminal-input", "The stream that reads the terminal.",
                              initial_input);
SystemVariable terminal_output("terminal-output", "The stream that writes to the terminal.",
                               initial_output);
SystemVariable prompt("prompt", "The string shown when a line is wanted from the terminal.",
                      []() -> Value { return String::make("> "); });
}  // namespace variables

Stream terminal_input_stream() { return Terminal::get().input.get().as<Stream>(); }
Stream terminal_output_stream() { return Terminal::get().output.get().as<Stream>(); }
Stream standard_error_stream() { return Terminal::get().error.get().as<Stream>(); }

void set_terminal_source(LineSource source) { line_source = source; }
void always_prompt() { prompts_always = true; }
void prompt_only_at_top_level() { prompts_at_terminal = false; }

void discard_terminal_input() {
  const Stream stream = terminal_input_stream();
  if (stream->mode() != StreamRecord::Mode::input) stream->open(StreamRecord::Mode::input);
  const Reading reading(stream);
  reading.discard();
  static_cast<TerminalInput*>(stream.get())->prompt_again();
}

}  // namespace fuda
