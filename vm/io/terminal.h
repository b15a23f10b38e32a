// The streams on standard input, output and error, and the variables that name them at first.

#pragma once

#include <string_view>

#include "vm/io/stream.h"
#include "vm/variables.h"

namespace fuda {

// The streams themselves, whatever the variables hold. All are open at first. Making them sets
// SIGPIPE to be ignored: a write to a closed standard output throws ExitRequest instead.
Stream terminal_input_stream();
Stream terminal_output_stream();
Stream standard_error_stream();

namespace variables {
extern SystemVariable standard_input;
extern SystemVariable standard_output;
extern SystemVariable terminal_input;
extern SystemVariable terminal_output;
extern SystemVariable prompt;
}  // namespace variables

// Shows the prompt and gives the next line with its newline, valid until the next call; or nothing
// at the end of the input. It may throw Interrupted. Output is flushed before it is called.
using LineSource = std::string_view (*)(std::string_view prompt, bool inside_form);

// With no source, lines come from descriptor 0.
void set_terminal_source(LineSource source);

// Makes the terminal, when it has no source, write the prompt before each line although descriptor
// 0 is no terminal. A top level wants that; a program that filters its input does not.
void always_prompt();
// Until `always_prompt` is called, there is then no prompt even on a terminal: a Scheme program
// writes its own.
void prompt_only_at_top_level();

// Drops what is left of the line that was last typed, and opens the stream if it was closed. (The
// end of the input does not close it, since more may be typed after Ctrl-D.)
void discard_terminal_input();

}  // namespace fuda
