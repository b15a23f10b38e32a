// The table in which UtiLisp programs intern their symbols.

#pragma once

#include "gc/objects.h"

namespace fuda {

// The value of the variable `obvector`. It is an error if that is not a vector.
Vector current_obvector();

}  // namespace fuda
