// Whole lists and trees. A list ends at its first atom, whether or not that is nil.
//
// A builtin that Ctrl-C has stopped may be run again, so none of these alters anything until it is
// past its last check for an interrupt.

#include "vm/lists.h"

#include <vector>

#include "builtins/counts.h"
#include "vm/deferred.h"
#include "vm/equality.h"

namespace fuda {
namespace {

Cons last_cell(Cons cell) {
  while (cell.cdr().is<Cons>()) {
    check_interrupt();
    cell = cell.cdr().as<Cons>();
  }
  return cell;
}

Value drop(Count count, Value list) {
  for (std::size_t left = count.get(); left > 0; --left) {
    check_interrupt();
    list = expect<Cons>(list).cdr();
  }
  return list;
}

Value append(Rest lists) {
  if (lists.empty()) return nil();
  ListBuilder result;
  for (const Value list : lists.first(lists.size() - 1)) {
    for (const Value item : elements(list)) result.add(item);
  }
  return result.finish(lists.back());
}

[[gnu::noinline]] Value nconc_any(Rest lists) {
  if (lists.empty()) return nil();
  struct Piece {
    Cons first;
    Cons last;
  };
  std::vector<Piece> pieces;
  pieces.reserve(lists.size());
  for (const Value list : lists.first(lists.size() - 1)) {
    if (list.is<Cons>()) pieces.push_back({list.as<Cons>(), last_cell(list.as<Cons>())});
  }
  Value result = lists.back();
  for (; !pieces.empty(); pieces.pop_back()) {
    pieces.back().last.set_cdr(result);
    result = pieces.back().first;
  }
  return result;
}

Value nconc(Rest lists) {
  if (lists.size() != 2) return nconc_any(lists);
  if (!lists[0].is<Cons>()) return lists[1];
  last_cell(lists[0].as<Cons>()).set_cdr(lists[1]);
  return lists[0];
}

Value reverse(Value list) {
  if (!list.is<Cons>()) return list;
  Value result = nil();
  for (const Value item : elements(list)) result = cons(item, result);
  return result;
}

// It ends even on a circular list, by walking back along the part that it has turned round.
Value reverse_in_place(Value list) {
  if (!list.is<Cons>()) return list;
  Cons::note_alteration();
  Value result = nil();
  while (list.is<Cons>()) {
    Value& link = list.as<Cons>().fields().cdr;
    const Value next = link;
    gc::store(link, result);
    result = std::exchange(list, next);
  }
  return result;
}

// Copies every cons of a tree, except that `substitute` may put something else for any part.
template <class Substitute>
class TreeCopier {
 public:
  explicit TreeCopier(Substitute substitute) : substitute_(substitute) {}

  Value run(Value tree) {
    if (substitute_(tree) || !tree.is<Cons>()) return tree;
    const Cons result = copy(tree.as<Cons>(), deepest_recursion);
    while (!deferred_.empty()) {
      const Cons cell = deferred_.take();
      cell.init_car(copy(cell.car().as<Cons>(), deepest_recursion));
    }
    return result;
  }

 private:
  Cons copy(Cons list, int depth_left) {
    const Cons first = copy_cell(list, depth_left);
    for (Cons last = first;;) {
      check_interrupt();
      Value rest = list.cdr();
      if (substitute_(rest) || !rest.is<Cons>()) {
        last.init_cdr(rest);
        return first;
      }
      list = rest.as<Cons>();
      const Cons next = copy_cell(list, depth_left);
      last.init_cdr(next);
      last = next;
    }
  }

  // The cdr is left for the caller.
  [[gnu::always_inline]] Cons copy_cell(Cons cell, int depth_left) {
    Value item = cell.car();
    if (substitute_(item) || !item.is<Cons>()) return cons(item, nil());
    if (depth_left > 0) [[likely]] {
      return cons(copy(item.as<Cons>(), depth_left - 1), nil());
    }
    const Cons unfinished = cons(item, nil());
    deferred_.add(unfinished);
    return unfinished;
  }

  Substitute substitute_;  // Returns whether it has changed the value.
  Deferred<Cons> deferred_;
};

Value subst(Value replacement, Value old, Value tree) {
  return TreeCopier([replacement, old](Value& part) {
           if (part != old) return false;
           part = replacement;
           return true;
         })
      .run(tree);
}

// The first cell whose element passes the test, or nil.
template <class Test>
Value find_cell(Value list, Test test) {
  for (const Cons cell : cells(list)) {
    if (test(cell.car())) return cell;
  }
  return nil();
}

// The first element whose car passes the test, or nil.
template <class Test>
Value find_pair(Value alist, Test test) {
  for (const Value pair : elements(alist)) {
    if (test(expect<Cons>(pair).car())) return pair;
  }
  return nil();
}

auto eq_to(Value item) {
  return [item](Value other) { return item == other; };
}
auto equal_to(Value item) {
  return [item](Value other) { return equal(item, other); };
}

// A negative count never runs out.
std::size_t count_or_all(std::optional<Fixnum> count) {
  return static_cast<std::size_t>(count.value_or(-1).get());
}

// What follows the last of the first `most` occurrences of the item.
Value after_occurrences(Value item, Value list, std::size_t most) {
  for (const Cons cell : cells(list)) {
    if (most == 0) break;
    if (cell.car() != item) continue;
    list = cell.cdr();
    --most;
  }
  return list;
}

Value delete_occurrences(Value item, Value list, std::size_t most) {
  const Value end = after_occurrences(item, list, most);
  while (list != end && list.as<Cons>().car() == item) list = list.as<Cons>().cdr();
  for (Value kept = list; kept != end;) {
    Value next = kept.as<Cons>().cdr();
    while (next != end && next.as<Cons>().car() == item) next = next.as<Cons>().cdr();
    kept.as<Cons>().set_cdr(next);
    kept = next;
  }
  return list;
}

Value without_occurrences(Value item, Value list, std::size_t most) {
  ListBuilder result;
  for (const Cons cell : cells(list)) {
    if (cell.car() == item && most > 0) {
      --most;
    } else {
      result.add(cell.car());
    }
    list = cell.cdr();
  }
  return result.finish(list);
}

}  // namespace

BUILTIN("list", "(list x...)", "A new list of the arguments.", [](Rest xs) { return list_of(xs); });
BUILTIN("list*", "(list* x... tail)", "A new list of the arguments, with the last as its tail.",
        [](Value first, Rest rest) -> Value {
          if (rest.empty()) return first;
          return cons(first, list_of(rest.first(rest.size() - 1), rest.back()));
        });

BUILTIN("length", "(length list)", "The number of elements of list; 0 for any atom.",
        [](Value list) -> Fixnum { return length(list); });
BUILTIN("last", "(last list)", "The last cons of list, which must not be empty.",
        [](Cons list) { return last_cell(list); });
BUILTIN("nth", "(nth n list)", "Element n of list, counting from 0.",
        [](Count n, Value list) { return expect<Cons>(drop(n, list)).car(); });
BUILTIN("nthcdr", "(nthcdr n list)", "What is left of list after its first n elements.",
        [](Count n, Value list) { return drop(n, list); });

BUILTIN("append", "(append list...)", "The lists joined. All but the last are copied.",
        [](Rest lists) { return append(lists); });
BUILTIN("nconc", "(nconc list...)", "The lists joined, by altering all but the last.",
        [](Rest lists) { return nconc(lists); });
BUILTIN("reverse", "(reverse list)", "A new list of the elements of list, last first.",
        [](Value list) { return reverse(list); });
BUILTIN("nreverse", "(nreverse list)", "Reverses list by altering it, and returns the result.",
        [](Value list) { return reverse_in_place(list); });

BUILTIN("copy", "(copy tree)", "A copy of every cons of tree, with the same atoms.",
        [](Value tree) { return TreeCopier([](Value& /*part*/) { return false; }).run(tree); });
BUILTIN("subst", "(subst new old tree)", "A copy of tree with new for each part that is eq to old.",
        [](Value replacement, Value old, Value tree) { return subst(replacement, old, tree); });

BUILTIN("memq", "(memq item list)", "The tail of list from the first element eq to item, or nil.",
        [](Value item, Value list) { return find_cell(list, eq_to(item)); });
BUILTIN("member", "(member item list)",
        "The tail of list from the first element equal to item, or nil.",
        [](Value item, Value list) {
          return is_only_equal_to_itself(item) ? find_cell(list, eq_to(item))
                                               : find_cell(list, equal_to(item));
        });
BUILTIN("assq", "(assq key alist)", "The first element of alist whose car is eq to key, or nil.",
        [](Value key, Value alist) { return find_pair(alist, eq_to(key)); });
BUILTIN("assoc", "(assoc key alist)",
        "The first element of alist whose car is equal to key, or nil.",
        [](Value key, Value alist) {
          return is_only_equal_to_itself(key) ? find_pair(alist, eq_to(key))
                                              : find_pair(alist, equal_to(key));
        });

BUILTIN("delq", "(delq item list [n])",
        "Takes the elements eq to item, or the first n of them, out of list by altering it. Use "
        "the value, since the first element may be among them.",
        [](Value item, Value list, std::optional<Fixnum> n) {
          return delete_occurrences(item, list, count_or_all(n));
        });
BUILTIN("remq", "(remq item list [n])",
        "A copy of list without the elements eq to item, or without the first n of them.",
        [](Value item, Value list, std::optional<Fixnum> n) {
          return without_occurrences(item, list, count_or_all(n));
        });

}  // namespace fuda
