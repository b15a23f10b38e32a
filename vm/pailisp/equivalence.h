// Scheme's degrees of sameness beyond `eq?`.

#pragma once

#include "gc/objects.h"

namespace fuda {

// The two are not `eq?`.
bool eqv_numbers(Value a, Value b);

// The same object, or numbers of one exactness and value. Unlike UtiLisp's `eql` it tells 0.0 from
// -0.0, and takes every NaN for the same.
inline bool eqv(Value a, Value b) {
  return a == b || ((a.is<Object>() || a.is<SmallFlonum>()) && eqv_numbers(a, b));
}

// Whether the two would print the same if all their cycles were unfolded. Pairs and vectors may
// have any depth, and the time is nearly linear in their number however they are shared.
bool scheme_equal(Value a, Value b);

}  // namespace fuda
