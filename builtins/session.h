// What the builtins know of how Fuda was started. The command line fills it in before the VM
// starts.

#pragma once

#include <string>
#include <vector>

#include "vm/io/mutex.h"

namespace fuda {

inline constexpr const char* version = "0.1.0";

struct Session {
  std::vector<std::string> command_line;  // All of it, from the command's own name on.
  std::string program;                    // Its file; empty at the prompt and for -e.
  std::vector<std::string> arguments;     // What follows the program's name.
  bool speaks_pailisp = false;            // The top level is Scheme's.
  bool is_on_screen = false;              // Standard output and error go to a terminal.
  bool has_colour = false;
  void (*prepare_terminal)() = nullptr;  // Called before the first prompt.
  bool has_prompted = false;
};

inline Session session;

// Held while the environment variables are read or changed.
inline Mutex environment_mutex;

}  // namespace fuda
