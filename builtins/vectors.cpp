// Vectors, and references to their elements.

#include "builtins/counts.h"
#include "vm/identity.h"
#include "vm/lists.h"
#include "vm/variables.h"

namespace fuda {
namespace {

bool gives_elements(Value filler) { return filler.is<Cons>() || filler.is<Vector>(); }

Vector fill(Vector vector, Value filler) {
  if (filler.is<Cons>()) {
    if (std::size_t wanted = vector.size(); futures_exist) skip_cells(filler, wanted);
    for (std::size_t i = 0; i < vector.size() && filler.is<Cons>(); ++i) {
      vector.set(i, filler.as<Cons>().car());
      filler = followed(filler.as<Cons>().cdr());
    }
  } else if (filler.is<Vector>()) {
    const auto source = filler.as<Vector>();
    const std::size_t size = std::min(vector.size(), source.size());
    for (std::size_t i = 0; i < size; ++i) vector.set(i, source.at(i));
  } else {
    for (std::size_t i = 0; i < vector.size(); ++i) vector.set(i, filler);
  }
  return vector;
}

Vector make_vector(std::size_t size, Value filler) {
  gc::require_room(size * sizeof(Value));
  return gives_elements(filler) ? fill(Vector::make(size, nil()), filler)
                                : Vector::make(size, filler);
}

Value dereference(Value place) {
  if (place.is<Symbol>()) {
    const Value value = symbol_value(place.as<Symbol>());
    if (value == marker::unbound) fail(Fault::unbound_variable, place);
    return value;
  }
  const auto reference = expect<Reference>(place);
  return reference.vector().at(reference.index());
}

Value assign(Value place, Value value) {
  if (place.is<Symbol>()) {
    set_symbol_value(place.as<Symbol>(), value);
  } else {
    const auto reference = expect<Reference>(place);
    reference.vector().set(reference.index(), value);
  }
  return value;
}

}  // namespace

BUILTIN("vector", "(vector size [filler])",
        "A new vector of size elements, which are nil or else filled as by fill-vector.",
        [](Count size, std::optional<Value> filler) {
          return make_vector(size.get(), filler.value_or(nil()));
        });
BUILTIN("vector-length", "(vector-length vector)", "The number of elements of vector.",
        [](Vector vector) -> Fixnum { return vector.size(); });
BUILTIN("vref", "(vref vector index)", "The element of vector at index, counting from 0.",
        [](Vector vector, Fixnum index) { return vector.at(index_below(index, vector.size())); });
BUILTIN("vset", "(vset vector index value)",
        "Makes value the element of vector at index, and returns value.",
        [](Vector vector, Fixnum index, Untouched value) {
          vector.set(index_below(index, vector.size()), value);
          return value;
        });
BUILTIN("fill-vector", "(fill-vector vector filler)",
        "Fills vector and returns it: from the elements of filler, as far as they go, if that is a "
        "cons or a vector, and otherwise with filler itself.",
        [](Vector vector, Value filler) { return fill(vector, filler); });

BUILTIN("reference", "(reference vector index)", "The reference to the element of vector at index.",
        [](Vector vector, Fixnum index) {
          return reference_to(vector, index_below(index, vector.size()));
        });
BUILTIN("deref", "(deref reference)",
        "The element that reference stands for; given a symbol, its value.",
        [](Value reference) { return dereference(reference); });
BUILTIN("setref", "(setref reference value)",
        "Stores value in the element that reference stands for, or in a symbol. Returns value.",
        [](Value reference, Untouched value) { return assign(reference, value); });
BUILTIN("referred-vector", "(referred-vector reference)", "The vector that reference points into.",
        [](Reference reference) { return reference.vector(); });
BUILTIN("referred-index", "(referred-index reference)",
        "The index of the element that reference stands for.",
        [](Reference reference) -> Fixnum { return reference.index(); });

}  // namespace fuda
