// Scheme's text to data: all of R7RS's syntax, with brackets as parentheses. The reader keeps its
// own stack, so depth is no limit, and it never calls Lisp code.
//
// Bad syntax signals err:read with the position of the fault, or of what was left unclosed.

#pragma once

#include <string_view>

#include "gc/value.h"
#include "vm/io/stream.h"

namespace fuda {

// The next datum, or the end-of-file object. The stream remembers #!fold-case. If it is on a
// program's text, each list goes into the source map.
Value read_scheme(Stream stream);

// The first datum of the text, or the end-of-file object.
Value read_scheme_text(std::string_view text);

// As `open_source_file`, for a Scheme program. The file is UTF-8 or UTF-16, or names its encoding
// in its first two lines, as in "coding: euc-jp". Comments may hold any bytes.
Stream open_scheme_source(std::string_view path);

// The list of all the data in such a file.
Value read_scheme_file(std::string_view path, bool folds_case = false);

}  // namespace fuda
