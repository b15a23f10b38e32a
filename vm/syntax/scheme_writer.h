// Data to Scheme's text, in UTF-8. The writer keeps its own stack, so depth is no limit, and it
// never calls Lisp code.

#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "gc/value.h"

namespace fuda {

enum class WriteStyle : std::uint8_t {
  display,  // Strings, characters and symbols as they are, and labels on cycles.
  write,    // So that it reads back, with labels on cycles.
  shared,   // With labels on all that is shared.
  simple,   // With no labels. A cycle is an error.
};

// Text beyond `max_bytes` gives way to "...". It never waits: a future that has no value yet is
// #<future>.
std::string to_scheme_text(Value value, WriteStyle style = WriteStyle::write,
                           std::size_t max_bytes = std::string::npos);

// All of the text. Throws Undetermined for the futures that it would show.
std::string to_final_scheme_text(Value value, WriteStyle style);

}  // namespace fuda
