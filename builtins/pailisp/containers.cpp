// Pairs and lists, vectors, and bytevectors.

#include "builtins/pailisp/sequences.h"
#include "vm/equality.h"
#include "vm/pailisp/equivalence.h"

namespace fuda {
namespace {

// A pair, for the errors' sake by Scheme's word for it.
class Pair : public Cons {
 public:
  static constexpr const char* description = "a pair";
};

bool is_empty_list(Value value) { return value == nil(); }

bool is_proper_list(Value value) {
  for (CycleWatch watch; goes_on(value); value = value.as<Cons>().cdr()) {
    if (watch.has_seen(value)) return false;
  }
  return value == nil();
}

Value join_lists(Rest lists) {
  if (lists.empty()) return nil();
  ListBuilder result;
  for (const Value list : all_but_last(lists)) {
    for_each_item(list, [&result](Value item) { result.add(item); });
  }
  return result.finish(lists.back());
}

Value copy_spine(Value list) {
  ListBuilder result;
  return result.finish(search_cells(list, [&result](Value item) {
    result.add(item);
    return false;
  }));
}

[[noreturn, gnu::cold]] void list_too_short(Value list, Count index) {
  fail(Fault::index, index,
       "{} is out of range for a list of length " + std::to_string(length(list)));
}

Value tail_at(Value list, Count index) {
  std::size_t left = index.get();
  const Value rest = skip_cells(list, left);
  if (left > 0) list_too_short(list, index);
  return rest;
}

Cons cell_at(Value list, Count index) {
  const Value rest = touched(tail_at(list, index));
  if (!rest.is<Cons>()) list_too_short(list, index);
  return rest.as<Cons>();
}

bool same_object(Value a, Value b) { return a == b; }

template <auto Same>
Value member_by(Value item, Value list) {
  const Value found = futures_exist
                          ? search_among_futures<Same>(item, list)
                          : search_cells(list, [item](Value other) { return Same(item, other); });
  return cell_or_false(found, list);
}

template <auto Same>
bool is_entry_for(Value key, Value entry) {
  return Same(key, touched(expect<Pair>(entry).car()));
}

template <auto Same>
Value association_by(Value key, Value alist) {
  const Value cell = member_by<is_entry_for<Same>>(key, alist);
  return cell.is<Cons>() ? followed(cell.as<Cons>().car()) : cell;
}

}  // namespace

// Pairs ------------------------------------------------------------------------------------------

PREDICATE("(scheme base)", "pair?", "a pair", Cons::test);
PREDICATE("(scheme base)", "null?", "the empty list", is_empty_list);
PREDICATE("(scheme base)", "list?", "a list that ends, and ends in the empty list", is_proper_list);

SHARED("(scheme base)", "cons", "cons", "(cons obj1 obj2)",
       "A new pair whose car is obj1 and whose cdr is obj2.");
SHARED("(scheme base)", "car", "car", "(car pair)", "The first part of pair.");
SHARED("(scheme base)", "cdr", "cdr", "(cdr pair)", "The second part of pair.");

#define PAIR_PATHS(libraries, letters)                                           \
  SHARED(libraries, "ca" letters "r", "ca" letters "r", "(ca" letters "r pair)", \
         "The car of (c" letters "r pair).");                                    \
  SHARED(libraries, "cd" letters "r", "cd" letters "r", "(cd" letters "r pair)", \
         "The cdr of (c" letters "r pair).")

PAIR_PATHS("(scheme base)", "a");
PAIR_PATHS("(scheme base)", "d");
PAIR_PATHS("(scheme cxr)", "aa");
PAIR_PATHS("(scheme cxr)", "ad");
PAIR_PATHS("(scheme cxr)", "da");
PAIR_PATHS("(scheme cxr)", "dd");
PAIR_PATHS("(scheme cxr)", "aaa");
PAIR_PATHS("(scheme cxr)", "aad");
PAIR_PATHS("(scheme cxr)", "ada");
PAIR_PATHS("(scheme cxr)", "add");
PAIR_PATHS("(scheme cxr)", "daa");
PAIR_PATHS("(scheme cxr)", "dad");
PAIR_PATHS("(scheme cxr)", "dda");
PAIR_PATHS("(scheme cxr)", "ddd");

PRIMITIVE("(scheme base)", "set-car!", "(set-car! pair obj)", "Makes obj the car of pair.",
          [](Pair pair, Untouched obj) { pair.set_car(obj); });
PRIMITIVE("(scheme base)", "set-cdr!", "(set-cdr! pair obj)", "Makes obj the cdr of pair.",
          [](Pair pair, Untouched obj) { pair.set_cdr(obj); });

// Lists ------------------------------------------------------------------------------------------

SHARED("(scheme base)", "list", "list", "(list obj...)", "A new list of the arguments.");
PRIMITIVE("(scheme base)", "make-list", "(make-list k [fill])",
          "A new list of k elements, each of them fill.",
          [](Count k, std::optional<Untouched> fill) {
            gc::require_room(std::min(k.get(), Header::max_length) * cons_bytes);
            Value list = nil();
            for (std::size_t i = 0; i < k.get(); ++i)
              list = cons(fill ? *fill : constants::unspecified, list);
            return list;
          });
PRIMITIVE("(scheme base)", "length", "(length list)", "The number of elements of list.",
          [](Value list) -> Fixnum { return proper_length(list); });
PRIMITIVE("(scheme base)", "append", "(append list...)",
          "The lists joined. All are copied but the last, which may be any object.",
          [](UntouchedRest lists) { return join_lists(lists); });
PRIMITIVE("(scheme base)", "reverse", "(reverse list)",
          "A new list of the elements of list, last first.", [](Value list) {
            Value result = nil();
            for_each_item(list, [&result](Value item) { result = cons(item, result); });
            return result;
          });
PRIMITIVE("(scheme base)", "list-copy", "(list-copy obj)",
          "A copy of the pairs that make up the list obj, with the same elements and the same end.",
          [](Value obj) { return copy_spine(obj); });
PRIMITIVE("(scheme base)", "list-tail", "(list-tail list k)",
          "What is left of list after its first k elements.",
          [](Untouched list, Count k) { return tail_at(list, k); });
PRIMITIVE("(scheme base)", "list-ref", "(list-ref list k)", "Element k of list, counting from 0.",
          [](Value list, Count k) { return cell_at(list, k).car(); });
PRIMITIVE("(scheme base)", "list-set!", "(list-set! list k obj)", "Makes obj element k of list.",
          [](Value list, Count k, Untouched obj) { cell_at(list, k).set_car(obj); });

// Most keys are the same only as themselves, and then the quickest search serves.
#define LIST_SEARCHES(libraries, member, assoc, same, is_simple, predicate)                      \
  PRIMITIVE(libraries, member, "(" member " obj list)",                                          \
            "The tail of list from the first element that is " predicate " to obj, or #f.",      \
            [](Value obj, Value list) {                                                          \
              return is_simple ? member_by<same_object>(obj, list) : member_by<same>(obj, list); \
            });                                                                                  \
  PRIMITIVE(libraries, assoc, "(" assoc " obj alist)",                                           \
            "The first pair in alist whose car is " predicate " to obj, or #f.",                 \
            [](Value obj, Value alist) {                                                         \
              return is_simple ? association_by<same_object>(obj, alist)                         \
                               : association_by<same>(obj, alist);                               \
            })

LIST_SEARCHES("(scheme base)", "memq", "assq", same_object, true, "eq?");
LIST_SEARCHES("(scheme base)", "memv", "assv", eqv, is_only_equal_to_itself(obj), "eqv?");
LIST_SEARCHES("", "%member", "%assoc", scheme_equal, is_only_equal_to_itself(obj), "equal?");

// Vectors ----------------------------------------------------------------------------------------

PREDICATE("(scheme base)", "vector?", "a vector", Vector::test);
PRIMITIVE("(scheme base)", "make-vector", "(make-vector k [fill])",
          "A new vector of k elements, each of them fill.",
          [](Count k, std::optional<Untouched> fill) {
            return Vector::make(k.get(), fill ? *fill : constants::unspecified);
          });
PRIMITIVE("(scheme base)", "vector", "(vector obj...)", "A new vector of the arguments.",
          [](UntouchedRest objs) { return Vector::of(objs); });
SHARED("(scheme base)", "vector-length", "vector-length", "(vector-length vector)",
       "The number of elements of vector.");
PRIMITIVE("(scheme base)", "vector-ref", "(vector-ref vector k)",
          "Element k of vector, counting from 0.",
          [](Vector vector, Fixnum k) { return vector.at(index_below(k, vector.size())); });
PRIMITIVE("(scheme base)", "vector-set!", "(vector-set! vector k obj)",
          "Makes obj element k of vector.", [](Vector vector, Fixnum k, Untouched obj) {
            vector.set(index_below(k, vector.size()), obj);
          });
PRIMITIVE("(scheme base)", "vector->list", "(vector->list vector [start [end]])",
          "A list of the elements of vector, or of those from start to just before end.",
          [](Vector vector, Bound start, Bound end) {
            return sequences::to_list(vector, start, end);
          });
PRIMITIVE("(scheme base)", "list->vector", "(list->vector list)",
          "A new vector of the elements of list.",
          [](Value list) { return sequences::of_list<Vector>(list); });
PRIMITIVE("(scheme base)", "vector-copy", "(vector-copy vector [start [end]])",
          "A new vector of the elements of vector, or of a part of it.",
          [](Vector vector, Bound start, Bound end) {
            return Vector::of(sequences::part(vector, start, end));
          });
PRIMITIVE("(scheme base)", "vector-append", "(vector-append vector...)",
          "A new vector of the vectors joined.",
          [](Rest vectors) { return sequences::append<Vector>(vectors); });
PRIMITIVE("(scheme base)", "vector-copy!", "(vector-copy! to at from [start [end]])",
          "Copies the vector from, or a part of it, into the vector to, from index at on.",
          [](Vector to, Fixnum at, Vector from, Bound start, Bound end) {
            sequences::copy_into(to, at, from, start, end);
          });
PRIMITIVE("(scheme base)", "vector-fill!", "(vector-fill! vector fill [start [end]])",
          "Fills vector, or a part of it, with fill.",
          [](Vector vector, Untouched fill, Bound start, Bound end) {
            for (Value& cell : sequences::part(vector, start, end)) gc::store(cell, fill);
          });

// Bytevectors ------------------------------------------------------------------------------------

PREDICATE("(scheme base)", "bytevector?", "a bytevector", Bytevector::test);
PRIMITIVE("(scheme base)", "make-bytevector", "(make-bytevector k [byte])",
          "A new bytevector of k times byte, or of k zeros.",
          [](Count k, std::optional<Value> byte) {
            return sequences::filled<Bytevector>(k, byte.value_or(Fixnum(0)));
          });
PRIMITIVE("(scheme base)", "bytevector", "(bytevector byte...)", "A new bytevector of the bytes.",
          [](Rest bytes) { return sequences::of_items<Bytevector>(bytes); });
PRIMITIVE("(scheme base)", "bytevector-length", "(bytevector-length bytevector)",
          "The number of bytes in bytevector.",
          [](Bytevector bytes) -> Fixnum { return bytes.size(); });
PRIMITIVE("(scheme base)", "bytevector-u8-ref", "(bytevector-u8-ref bytevector k)",
          "Byte k of bytevector, counting from 0.", [](Bytevector bytes, Fixnum k) -> Fixnum {
            return load_shared(bytes.data()[index_below(k, bytes.size())]);
          });
PRIMITIVE("(scheme base)", "bytevector-u8-set!", "(bytevector-u8-set! bytevector k byte)",
          "Makes byte the byte at index k of bytevector.",
          [](Bytevector bytes, Fixnum k, Byte byte) {
            store_shared(bytes.data()[index_below(k, bytes.size())], byte.get());
          });
PRIMITIVE("(scheme base)", "bytevector-copy", "(bytevector-copy bytevector [start [end]])",
          "A new bytevector of the bytes of bytevector, or of those from start to just before end.",
          [](Bytevector bytes, Bound start, Bound end) {
            return sequences::copy(bytes, start, end);
          });
PRIMITIVE("(scheme base)", "bytevector-append", "(bytevector-append bytevector...)",
          "A new bytevector of the bytevectors joined.",
          [](Rest bytevectors) { return sequences::append<Bytevector>(bytevectors); });
PRIMITIVE("(scheme base)", "bytevector-copy!", "(bytevector-copy! to at from [start [end]])",
          "Copies the bytevector from, or a part of it, into the bytevector to, from index at on.",
          [](Bytevector to, Fixnum at, Bytevector from, Bound start, Bound end) {
            sequences::copy_into(to, at, from, start, end);
          });

}  // namespace fuda
