// Data to text. The printer never calls Lisp code and keeps its own stack, so depth is no limit.

#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "gc/value.h"
#include "vm/io/stream.h"
#include "vm/syntax/readtable.h"

namespace fuda {

struct PrintOptions {
  bool slashify = true;  // Write symbols and strings so that they read back.
  // As `printlevel` and `printlength`: the first level, and the first element, that is left out,
  // counting from 1. Zero is no limit.
  std::size_t level = 0;
  std::size_t length = 0;
  std::size_t digits = 7;  // Of a flonum; at least 1.
  Readtable readtable = Readtable();
};

// Text beyond `max_bytes` gives way to "...". With no limits, a circular list ends in a Lisp error.
// It never waits: a future that has no value yet is #<future>.
std::string to_text(Value value, const PrintOptions& options = {},
                    std::size_t max_bytes = std::string::npos);

// Writes the value and then `ending`. No other thread writes in between. It throws Undetermined,
// before it writes, for the futures that it would show.
void print(Value value, Stream stream, const PrintOptions& options, std::string_view ending = {});

}  // namespace fuda
