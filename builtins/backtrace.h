// The running program's calls, as text for people.

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gc/objects.h"
#include "vm/source_map.h"

namespace fuda {

// Each of these starts at the program's innermost frame below the library function named `below`,
// if that is active, and ends at the prompt where the computation began.

struct Backtrace {
  std::optional<SourcePosition> position;  // Of the innermost form that was read from a file.
  std::string lines;                       // Few, however many frames there are.
};

Backtrace summarise_calls(std::string_view below = {});

// The innermost few dozen calls, at a small cost, for a summary after they have ended.
Vector keep_calls();
Backtrace summarise_kept_calls(Vector calls);

// The innermost `count` calls, each with its variables.
std::string describe_frames(std::string_view below, std::size_t count);

// Whether the innermost code of the program's own is Scheme, or else its top level is.
bool is_in_pailisp();

// On one line, and cut short if it is large.
std::string brief_text(Value value);

// Of a symbol, a code piece or a lambda expression. Empty for what is internal to the library.
std::string function_name(Value function);

}  // namespace fuda
