// Tests of type and of sameness.

#include "builtins/builtin.h"
#include "vm/equality.h"
#include "vm/number/integer.h"

namespace fuda {

#define TYPE_PREDICATE(name, Type, what) \
  BUILTIN(name, "(" name " x)", "Whether x is " what ".", [](Value x) { return x.is<Type>(); })

TYPE_PREDICATE("symbolp", Symbol, "a symbol");
TYPE_PREDICATE("consp", Cons, "a cons");
TYPE_PREDICATE("listp", Cons, "a cons. It is false of nil");
TYPE_PREDICATE("fixp", Fixnum, "a fixnum, an integer of at most 62 bits");
TYPE_PREDICATE("bigp", Bignum, "a bignum, an integer too large for a fixnum");
TYPE_PREDICATE("integerp", Integer, "a fixnum or a bignum");
TYPE_PREDICATE("floatp", Flonum, "a flonum");
TYPE_PREDICATE("numberp", Number, "a fixnum, a bignum or a flonum");
TYPE_PREDICATE("stringp", String, "a string");
TYPE_PREDICATE("vectorp", Vector, "a vector");
TYPE_PREDICATE("referencep", Reference, "a reference to an element of a vector");
TYPE_PREDICATE("streamp", ObjectOf<Kind::stream>, "a stream");
TYPE_PREDICATE("codep", Procedure, "a code piece");
TYPE_PREDICATE("hash-table-p", ObjectOf<Kind::hash_table>, "a hash table");

BUILTIN("atom", "(atom x)", "Whether x is anything but a cons.",
        [](Value x) { return !x.is<Cons>(); });
BUILTIN("null", "(null x)", "Whether x is the empty list.", [](Value x) { return x == nil(); });
BUILTIN("not", "(not x)", "Whether x is false, which only nil is.",
        [](Value x) { return x == nil(); });

BUILTIN("eq", "(eq x y)", "Whether x and y are the same object. Equal fixnums are.",
        [](Value x, Value y) { return x == y; });
BUILTIN("neq", "(neq x y)", "Whether x and y are different objects.",
        [](Value x, Value y) { return x != y; });
BUILTIN("eql", "(eql x y)", "Whether x and y are eq, or numbers of the same type and value.",
        [](Value x, Value y) { return eql(x, y); });
BUILTIN("equal", "(equal x y)",
        "Whether x and y are eql, strings of the same characters, vectors whose elements are eq, "
        "or conses whose cars and cdrs are equal.",
        [](Value x, Value y) { return equal(x, y); });

}  // namespace fuda
