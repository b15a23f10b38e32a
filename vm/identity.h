// What stays the same about an object when it moves.

#pragma once

#include <cstddef>
#include <cstdint>

#include "gc/objects.h"

namespace fuda {

// Two references to one element are `eq`, for as long as either lives.
Reference reference_to(Vector vector, std::size_t index);

// A number that no other object has. It is given out when it is first asked for.
std::uint64_t serial_number(Value object);

}  // namespace fuda
