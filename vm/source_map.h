// Where in its file each list of a program was read. The map is weak, and only errors consult it.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "gc/objects.h"

namespace fuda {

struct SourcePosition {
  const std::string* file;  // From `source_file`.
  std::uint32_t line;       // Lines and columns count from 1.
  std::uint32_t column;
};

// A copy of the name that lasts for the whole run.
const std::string* source_file(std::string_view name);

void note_position(Cons form, SourcePosition position);
std::optional<SourcePosition> position_of(Value form);

}  // namespace fuda
