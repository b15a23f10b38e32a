// What the builtins for streams, reading and printing share.

#pragma once

#include <optional>

#include "vm/io/stream.h"
#include "vm/syntax/readtable.h"

namespace fuda {

// The stream given, or else the value of `standard-input` or of `standard-output`.
Stream input_or_default(std::optional<Stream> stream);
Stream output_or_default(std::optional<Stream> stream);

// Closes a stream that has run out, unless it is the terminal, where more may be typed.
void close_at_end(Stream stream);
// The same, and then err:end-of-file.
[[noreturn]] void fail_at_end(Stream stream);

// The value of `readtable`, or the standard table if that value is no readtable.
Readtable readtable_for_printing();

}  // namespace fuda
