// Opening, closing and asking about ports; files, the environment and clocks.

#include "builtins/pailisp/ports.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>

#include "builtins/session.h"
#include "vm/io/descriptor.h"
#include "vm/io/terminal.h"
#include "vm/lists.h"
#include "vm/process/process.h"
#include "vm/syntax/scheme_reader.h"

namespace fuda {
namespace {

using PortMode = StreamRecord::Mode;
using PortContent = StreamRecord::Content;

// The system would take a NUL for the end of the text.
std::string system_name(Text name) {
  if (name.view().find(U'\0') != std::u32string_view::npos) {
    wrong_type(name, "a string with no null character");
  }
  return name.to_utf8();
}

Stream carrying(PortContent content, Stream port) {
  port->set_content(content);
  return port;
}

Stream open_file_port(Text file, PortMode mode, PortContent content) {
  // This much makes a collection close the ports that a program drops, a few hundred at a time.
  constexpr std::size_t weight = std::size_t{16} * 1024;
  const Stream port = carrying(content, make_file_stream(String::make(system_name(file))));
  port->open(mode);
  port->charge(weight);
  return port;
}

// Looking for the mark in a pipe would mean waiting for its first bytes.
Stream without_byte_order_mark(Stream port) {
  struct stat status {};
  if (stat(port->label().c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return port;
  const Reading input(port);
  if (input->peek() == 0xef && input->peek(1) == 0xbb && input->peek(2) == 0xbf) input->skip(3);
  return port;
}

bool is_input_port(Value value) {
  return value.is<Stream>() && value.as<Stream>()->last_mode() == PortMode::input;
}

bool is_output_port(Value value) {
  return value.is<Stream>() && value.as<Stream>()->last_mode() > PortMode::input;
}

bool is_binary_port(Value value) {
  return value.is<Stream>() && value.as<Stream>()->content() == PortContent::binary;
}

void close_port(Port port) {
  const std::lock_guard hold(port->mutex());
  if (port->mode() != PortMode::closed) port->close();
}

template <class Make>
Value collected_by(Port port, PortContent content, const char* expected, Make make) {
  const bool is_in_memory = port->medium() == StreamRecord::Medium::memory;
  if (!is_in_memory || !is_output_port(port) || port->content() != content) {
    wrong_type(port, expected);
  }
  const std::lock_guard hold(port->mutex());
  return make(port->collected());
}

int exit_status(std::optional<Value> outcome) {
  if (!outcome) return EXIT_SUCCESS;
  if (outcome->is<Fixnum>()) return static_cast<int>(outcome->as<Fixnum>().get() & 0xff);
  return *outcome == constants::false_value ? EXIT_FAILURE : EXIT_SUCCESS;
}

using Jiffies = std::chrono::microseconds;

}  // namespace

Stream current_port(PortRole role) {
  const auto index = static_cast<std::size_t>(role);
  const Value state = current_process->dynamic_state;
  if (state.is<Vector>() && state.as<Vector>().at(index) != constants::false_value) {
    return expect<Port>(state.as<Vector>().at(index));
  }
  if (role == PortRole::output) return terminal_output_stream();
  return role == PortRole::input ? terminal_input_stream() : standard_error_stream();
}

PRIMITIVE("", "%current-port", "(%current-port role)",
          "The current input, output or error port, for 0, 1 or 2.",
          [](Fixnum role) { return current_port(static_cast<PortRole>(index_below(role, 3))); });

// Asking
// -------------------------------------------------------------------------------------------------

PRIMITIVE("(scheme base)", "port?", "(port? obj)", "Whether obj is a port.",
          [](Value object) { return object.is<Stream>(); });

PRIMITIVE("(scheme base)", "input-port?", "(input-port? obj)",
          "Whether obj is an input port, open or closed.",
          [](Value object) { return is_input_port(object); });

PRIMITIVE("(scheme base)", "output-port?", "(output-port? obj)",
          "Whether obj is an output port, open or closed.",
          [](Value object) { return is_output_port(object); });

PRIMITIVE("(scheme base)", "textual-port?", "(textual-port? obj)",
          "Whether obj is a port for characters.",
          [](Value object) { return object.is<Stream>() && !is_binary_port(object); });

PRIMITIVE("(scheme base)", "binary-port?", "(binary-port? obj)",
          "Whether obj is a port for bytes only.",
          [](Value object) { return is_binary_port(object); });

PRIMITIVE("(scheme base)", "input-port-open?", "(input-port-open? port)",
          "Whether port is open for input.",
          [](Port port) { return port->mode() == PortMode::input; });

PRIMITIVE("(scheme base)", "output-port-open?", "(output-port-open? port)",
          "Whether port is open for output.",
          [](Port port) { return port->mode() > PortMode::input; });

// Opening and closing
// -------------------------------------------------------------------------------------------------

PRIMITIVE("(scheme file)", "open-input-file", "(open-input-file file)",
          "A port that reads the text in file, which is UTF-8.", [](Text file) {
            return without_byte_order_mark(
                open_file_port(file, PortMode::input, PortContent::text));
          });

PRIMITIVE("(scheme file)", "open-binary-input-file", "(open-binary-input-file file)",
          "A port that reads the bytes in file.",
          [](Text file) { return open_file_port(file, PortMode::input, PortContent::binary); });

PRIMITIVE("(scheme file)", "open-output-file", "(open-output-file file)",
          "A port that writes text in UTF-8 to file, which is made or emptied.",
          [](Text file) { return open_file_port(file, PortMode::output, PortContent::text); });

PRIMITIVE("(scheme file)", "open-binary-output-file", "(open-binary-output-file file)",
          "A port that writes bytes to file, which is made or emptied.",
          [](Text file) { return open_file_port(file, PortMode::output, PortContent::binary); });

PRIMITIVE("(scheme base)", "open-input-string", "(open-input-string string)",
          "A port that reads the characters of string.", [](Text string) {
            return carrying(PortContent::text, open_memory_input(string.to_utf8()));
          });

PRIMITIVE("(scheme base)", "open-input-bytevector", "(open-input-bytevector bytevector)",
          "A port that reads the bytes of bytevector.", [](Bytevector bytes) {
            return carrying(PortContent::binary, open_memory_input(std::string(bytes.view())));
          });

PRIMITIVE("(scheme base)", "open-output-string", "(open-output-string)",
          "A port that collects characters for get-output-string.",
          [] { return carrying(PortContent::text, open_memory_output()); });

PRIMITIVE("(scheme base)", "open-output-bytevector", "(open-output-bytevector)",
          "A port that collects bytes for get-output-bytevector.",
          [] { return carrying(PortContent::binary, open_memory_output()); });

PRIMITIVE("(scheme base)", "get-output-string", "(get-output-string port)",
          "A string of all that has been written to port.", [](Port port) {
            return collected_by(port, PortContent::text, "a port from open-output-string",
                                Text::from_utf8);
          });

PRIMITIVE("(scheme base)", "get-output-bytevector", "(get-output-bytevector port)",
          "A bytevector of all that has been written to port.", [](Port port) {
            return collected_by(port, PortContent::binary, "a port from open-output-bytevector",
                                Bytevector::make);
          });

PRIMITIVE("", "%open-source", "(%open-source file)", "A port on the program in file.",
          [](Text file) { return open_scheme_source(system_name(file)); });

PRIMITIVE("(scheme base)", "close-port", "(close-port port)", "Closes port, if it is open.",
          [](Port port) { close_port(port); });

PRIMITIVE("(scheme base)", "close-input-port", "(close-input-port port)",
          "Closes an input port, if it is open.", [](Port port) {
            if (!is_input_port(port)) wrong_type(port, "an input port");
            close_port(port);
          });

PRIMITIVE("(scheme base)", "close-output-port", "(close-output-port port)",
          "Closes an output port, if it is open.", [](Port port) {
            if (!is_output_port(port)) wrong_type(port, "an output port");
            close_port(port);
          });

// The system
// -------------------------------------------------------------------------------------------------

PRIMITIVE("(scheme file)", "file-exists?", "(file-exists? file)",
          "Whether there is a file or folder of that name.",
          [](Text file) { return access(system_name(file).c_str(), F_OK) == 0; });

PRIMITIVE("(scheme file)", "delete-file", "(delete-file file)", "Removes file.", [](Text file) {
  const std::string name = system_name(file);
  if (unlink(name.c_str()) != 0)
    fail(Fault::open_close, file, failure_message("delete", name, errno));
});

PRIMITIVE("(scheme process-context)", "command-line", "(command-line)",
          "The program's name and its arguments, as a list of strings.", [] {
            ListBuilder words;
            words.add(Text::from_utf8(session.program));
            for (const std::string& word : session.arguments) words.add(Text::from_utf8(word));
            return words.finish();
          });

PRIMITIVE("(scheme process-context)", "emergency-exit", "(emergency-exit [obj])",
          "Writes what waits in the ports and ends the program, without running the after thunks "
          "of dynamic-wind. The exit status is obj if that is an integer, 1 for #f, otherwise 0.",
          [](std::optional<Value> outcome) { throw ExitRequest{exit_status(outcome)}; });

PRIMITIVE("(scheme process-context)", "get-environment-variable", "(get-environment-variable name)",
          "The value of an environment variable, or #f if it is not set.", [](Text name) -> Value {
            const std::lock_guard hold(environment_mutex);
            const char* const value = std::getenv(system_name(name).c_str());
            return value != nullptr ? Text::from_utf8(value) : constants::false_value;
          });

PRIMITIVE("(scheme process-context)", "get-environment-variables", "(get-environment-variables)",
          "A list with a pair of strings, the name and the value, for each environment variable.",
          [] {
            const std::lock_guard hold(environment_mutex);
            ListBuilder pairs;
            for (char** entry = environ; *entry != nullptr; ++entry) {
              const std::string_view text = *entry;
              const std::size_t sign = text.find('=');
              if (sign == std::string_view::npos) continue;
              pairs.add(cons(Text::from_utf8(text.substr(0, sign)),
                             Text::from_utf8(text.substr(sign + 1))));
            }
            return pairs.finish();
          });

PRIMITIVE("(scheme time)", "current-second", "(current-second)",
          "The seconds since the start of 1970 in UTC, as a flonum, not counting leap seconds.",
          [] {
            const auto now = std::chrono::system_clock::now().time_since_epoch();
            return Flonum::make(std::chrono::duration<double>(now).count());
          });

PRIMITIVE("(scheme time)", "current-jiffy", "(current-jiffy)",
          "The microseconds on a clock that never goes back.", []() -> Fixnum {
            const auto now = std::chrono::steady_clock::now().time_since_epoch();
            return std::chrono::duration_cast<Jiffies>(now).count();
          });

PRIMITIVE("(scheme time)", "jiffies-per-second", "(jiffies-per-second)", "One million.",
          []() -> Fixnum { return Jiffies::period::den; });

}  // namespace fuda
