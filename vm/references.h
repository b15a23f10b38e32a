// References to the elements of vectors.

#pragma once

#include "gc/objects.h"

namespace fuda {

// There is only one reference to an element at a time, so that references can be compared with
// `eq`.
Reference reference_to(Vector vector, std::size_t index);

}  // namespace fuda
