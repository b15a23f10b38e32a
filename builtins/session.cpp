// The command line, the terminal and the end of the program, as the top level needs them.

#include "builtins/session.h"

#include <utility>

#include "arch/crash.h"
#include "builtins/builtin.h"
#include "vm/io/descriptor.h"
#include "vm/io/terminal.h"
#include "vm/lists.h"

namespace fuda {
namespace {

Value string_list(const std::vector<std::string>& texts) {
  ListBuilder strings;
  for (const std::string& text : texts) strings.add(String::make(text));
  return strings.finish();
}

// Otherwise no error could be told, and no form typed that puts things right.
void mend(const SystemVariable& variable, Stream standard, StreamRecord::Mode mode) {
  const Value value = symbol_value(variable);
  const bool wants_input = mode == StreamRecord::Mode::input;
  const auto serves = [&](Stream stream) {
    return stream->mode() != StreamRecord::Mode::closed &&
           (stream->mode() == StreamRecord::Mode::input) == wants_input;
  };
  if (value.is<Stream>() && serves(value.as<Stream>())) return;
  if (standard->mode() == StreamRecord::Mode::closed) standard->open(mode);
  set_symbol_value(variable, standard);
}

SystemVariable argv_variable("argv",
                             "The arguments after the program's name, as a list of strings.",
                             [] { return string_list(session.arguments); });
SystemVariable version_variable("version", "Fuda's version, as a string.",
                                []() -> Value { return String::make(version); });
SystemVariable last_value("?", "The value of the last form at the top level or in a break loop.",
                          [] { return marker::unbound; });

}  // namespace

BUILTIN("argv", "(argv)", "The whole command line, as a list of strings.",
        [] { return string_list(session.command_line); });

BUILTIN("%exit", "", "", [](Fixnum status) { throw ExitRequest{static_cast<int>(status.get())}; });

BUILTIN("%crash", "", "", [] { arch::fault_deliberately(); });

BUILTIN("%is-terminal", "", "", [](Value stream) { return stream == terminal_input_stream(); });

// Whether what goes to the stream appears beside the reports on standard error.
BUILTIN("%shows-reports", "", "",
        [](Value stream) { return session.is_on_screen && stream == terminal_output_stream(); });

BUILTIN("%mend-terminal", "", "", [] {
  mend(variables::terminal_input, terminal_input_stream(), StreamRecord::Mode::input);
  mend(variables::terminal_output, terminal_output_stream(), StreamRecord::Mode::output);
});

// Waits for more text, and says whether any came.
BUILTIN("%await-input", "", "",
        [](Stream stream) { return Reading(stream)->peek() != Input::end; });

BUILTIN("%start-terminal", "", "", [](Value input) {
  if (input != terminal_input_stream() || std::exchange(session.has_prompted, true)) return;
  if (session.prepare_terminal != nullptr) session.prepare_terminal();
});

// A terminal has echoed ^C, and the next message should not follow that on its line.
BUILTIN("%acknowledge-interrupt", "", "", [] {
  if (!session.is_on_screen) return;
  OutputBuffer::standard().write("\n");
  terminal_output_stream()->set_column(0);
});

BUILTIN("%discard-line", "", "", [] { discard_terminal_input(); });

}  // namespace fuda
