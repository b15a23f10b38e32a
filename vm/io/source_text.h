// Source files as people save them.

#pragma once

#include <string>
#include <string_view>

namespace fuda {

// Whether a file that starts with these bytes cannot be a program.
bool looks_binary(std::string_view start);

// The text with LF line ends and a final newline, and without a byte-order mark or a closing
// Ctrl-Z. UTF-16 becomes UTF-8. All other bytes stay as they are: no byte of a multi-byte character
// in UTF-8, EUC-JP or Shift-JIS can end a string, a comment or a symbol.
std::string decode_source(std::string_view bytes);

}  // namespace fuda
