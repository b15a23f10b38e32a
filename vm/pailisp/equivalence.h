// Scheme's degrees of sameness beyond `eq?`.

#pragma once

#include "gc/objects.h"

namespace fuda {

// The two are not the same object.
bool eqv_objects(Object a, Object b);

// The same object, or numbers of one exactness and value. Unlike UtiLisp's `eql` it tells 0.0 from
// -0.0, and takes every NaN for the same. A flonum that fits in the word is never an object.
inline bool eqv(Value a, Value b) {
  return a == b ||
         (a.is<Object>() && b.is<Object>() && eqv_objects(a.as<Object>(), b.as<Object>()));
}

// Whether the two would print the same if all their cycles were unfolded. Pairs and vectors may
// have any depth, and the time is nearly linear in their number however they are shared.
bool scheme_equal(Value a, Value b);

}  // namespace fuda
