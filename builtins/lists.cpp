// Whole lists and trees. A list ends at its first atom, whether or not that is nil.
//
// A builtin that Ctrl-C or a future has stopped is run again, so none of these alters anything
// until it is past its last check for either.

#include "vm/lists.h"

#include <vector>

#include "builtins/counts.h"
#include "vm/deferred.h"
#include "vm/equality.h"

namespace fuda {
namespace {

Cons last_cell(Cons last) {
  for (const Cons cell : cells(last.cdr())) last = cell;
  return last;
}

Value drop(Count count, Value list) {
  std::size_t left = count.get();
  list = skip_cells(list, left);
  if (left > 0) wrong_type(list, Cons::description);
  return list;
}

Value append(Rest lists) {
  if (lists.empty()) return nil();
  ListBuilder result;
  for (const Value list : all_but_last(lists)) {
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
  for (Value list : all_but_last(lists)) {
    if (goes_on(list)) pieces.push_back({list.as<Cons>(), last_cell(list.as<Cons>())});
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
  Value first = lists[0];
  if (!goes_on(first)) return lists[1];
  last_cell(first.as<Cons>()).set_cdr(lists[1]);
  return first;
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
  resolved(list, Reach::spine);
  Cons::note_alteration();
  Value result = nil();
  while (list.is<Cons>()) {
    Value& link = list.as<Cons>().fields().cdr;
    const Value next = load_shared(link);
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

template <class Substitute>
Value copy_tree(Value tree, Substitute substitute) {
  if (!futures_exist) return TreeCopier(substitute).run(tree);
  Needs needs;
  const Value copy = TreeCopier([&](Value& part) {
                       return substitute(part = needs.look_at(part, Reach::tree));
                     }).run(tree);
  needs.await();
  return copy;
}

Value subst(Value replacement, Value old, Value tree) {
  return copy_tree(tree, [replacement, old](Value& part) {
    if (part != old) return false;
    part = replacement;
    return true;
  });
}

bool is_eq_to(Value item, Value other) { return item == other; }

template <auto Same>
bool has_key(Value key, Value pair) {
  return Same(key, touched(expect<Cons>(pair).car()));
}

// The first cell whose element passes Test(item, element), or nil.
template <auto Test>
Value find_cell(Value item, Value list) {
  if (futures_exist) {
    const Value found = search_among_futures<Test>(item, list);
    return found.is<Cons>() ? found : nil();
  }
  for (const Cons cell : cells(list)) {
    if (Test(item, cell.car())) return cell;
  }
  return nil();
}

// The first element whose car is the same as the key, or nil.
template <auto Same>
Value find_pair(Value key, Value alist) {
  const Value cell = find_cell<has_key<Same>>(key, alist);
  return cell.is<Cons>() ? followed(cell.as<Cons>().car()) : cell;
}

// A negative count never runs out.
Fixnum count_or_all(std::optional<Fixnum> count) {
  return count && count->get() >= 0 ? *count : Fixnum(Fixnum::max);
}

// How often an item occurs in a list, up to a limit. The first argument is (item . limit).
std::int64_t count_occurrences(Value wanted, Value list) {
  const Cons::Fields first = wanted.as<Cons>().fields();
  const std::int64_t most = first.cdr.as<Fixnum>().get();
  return resumably<count_occurrences>(wanted, list, [&] {
    std::int64_t count = 0;
    for (; count < most && leads_to_cons(list); list = list.as<Cons>().cdr()) {
      check_interrupt();
      if (touched(list.as<Cons>().car()) != first.car) continue;
      wanted.as<Cons>().init_cdr(Fixnum(most - ++count));
    }
    return count;
  });
}

Value delete_occurrences(Value item, Value list, Fixnum most) {
  std::int64_t left = count_occurrences(cons(item, most), list);
  std::optional<Cons> kept;
  for (Value rest = list; left > 0 && (rest = followed(rest)).is<Cons>();) {
    const auto cell = rest.as<Cons>();
    rest = cell.cdr();
    if (followed(cell.car()) != item) {
      kept = cell;
      continue;
    }
    --left;
    if (kept) {
      kept->set_cdr(rest);
    } else {
      list = rest;
    }
  }
  return list;
}

Value without_occurrences(Value item, Value list, Fixnum most) {
  std::int64_t left = futures_exist ? count_occurrences(cons(item, most), list) : most.get();
  ListBuilder result;
  for (const Cons cell : cells(list)) {
    if (left > 0 && followed(cell.car()) == item) {
      --left;
    } else {
      result.add(cell.car());
    }
    list = cell.cdr();
  }
  return result.finish(list);
}

}  // namespace

BUILTIN("list", "(list x...)", "A new list of the arguments.",
        [](UntouchedRest xs) { return list_of(xs); });
BUILTIN("list*", "(list* x... tail)", "A new list of the arguments, with the last as its tail.",
        [](Untouched first, UntouchedRest rest) -> Value {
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
        [](Count n, Untouched list) { return drop(n, list); });

BUILTIN("append", "(append list...)", "The lists joined. All but the last are copied.",
        [](UntouchedRest lists) { return append(lists); });
BUILTIN("nconc", "(nconc list...)", "The lists joined, by altering all but the last.",
        [](UntouchedRest lists) { return nconc(lists); });
BUILTIN("reverse", "(reverse list)", "A new list of the elements of list, last first.",
        [](Value list) { return reverse(list); });
BUILTIN("nreverse", "(nreverse list)", "Reverses list by altering it, and returns the result.",
        [](Value list) { return reverse_in_place(list); });

BUILTIN("copy", "(copy tree)", "A copy of every cons of tree, with the same atoms.",
        [](Value tree) { return copy_tree(tree, [](Value& /*part*/) { return false; }); });
BUILTIN("subst", "(subst new old tree)", "A copy of tree with new for each part that is eq to old.",
        [](Untouched replacement, Value old, Value tree) { return subst(replacement, old, tree); });

BUILTIN("memq", "(memq item list)", "The tail of list from the first element eq to item, or nil.",
        [](Value item, Value list) { return find_cell<is_eq_to>(item, list); });
BUILTIN("member", "(member item list)",
        "The tail of list from the first element equal to item, or nil.",
        [](Value item, Value list) {
          return is_only_equal_to_itself(item) ? find_cell<is_eq_to>(item, list)
                                               : find_cell<equal>(item, list);
        });
BUILTIN("assq", "(assq key alist)", "The first element of alist whose car is eq to key, or nil.",
        [](Value key, Value alist) { return find_pair<is_eq_to>(key, alist); });
BUILTIN("assoc", "(assoc key alist)",
        "The first element of alist whose car is equal to key, or nil.",
        [](Value key, Value alist) {
          return is_only_equal_to_itself(key) ? find_pair<is_eq_to>(key, alist)
                                              : find_pair<equal>(key, alist);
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
