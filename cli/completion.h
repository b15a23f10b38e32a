// What the Tab key does.

#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace fuda::cli {

struct Completion {
  std::string insertion;  // What to add at the cursor.
  std::string choices;    // Lines to show, if the name can go on in several ways.
};

// `line` ends at the cursor, and `width` is the terminal's.
Completion complete(std::string_view line, std::size_t width);

}  // namespace fuda::cli
