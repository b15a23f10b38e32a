// Numbers as Scheme writes them.

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gc/value.h"

namespace fuda {

// The number that the whole of `text` spells, with any prefixes such as #x and #e, or nothing.
// The radix is from 2 to 36.
std::optional<Value> parse_number(std::string_view text, int radix = 10);

// Text from which `parse_number` makes the same number. A flonum has as few digits as that allows.
std::string number_to_string(Value number, int radix = 10);

}  // namespace fuda
