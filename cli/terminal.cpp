#include "cli/terminal.h"

#include <unistd.h>

#include <cstdlib>
#include <string_view>

#include "builtins/session.h"
#include "cli/line_editor.h"
#include "vm/io/terminal.h"

namespace fuda::cli {
namespace {

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_terminal(int descriptor) { return isatty(descriptor) != 0; }

// Whether someone is typing at a terminal that understands escape codes.
bool allows_escapes() {
  const std::string_view type = environment("TERM");
  return is_terminal(STDIN_FILENO) && !type.empty() && type != "dumb" &&
         environment("INSIDE_EMACS").empty();
}

void prepare_terminal() {
  always_prompt();
  if (allows_escapes() && is_terminal(STDOUT_FILENO)) start_line_editor();
}

}  // namespace

void inspect_terminal() {
  session.is_on_screen = is_terminal(STDOUT_FILENO) && is_terminal(STDERR_FILENO);
  session.has_colour =
      is_terminal(STDERR_FILENO) && allows_escapes() && environment("NO_COLOR").empty();
  session.prepare_terminal = prepare_terminal;
}

}  // namespace fuda::cli
