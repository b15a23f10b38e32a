// Walking and building lists from C++.

#pragma once

#include <initializer_list>
#include <span>

#include "gc/objects.h"
#include "gc/symbol.h"
#include "vm/error.h"
#include "vm/needs.h"

namespace fuda {

// Finds a cycle by Brent's method, in time that is linear in the cells that it is shown.
class CycleWatch {
 public:
  bool has_seen(Value cell) {
    if (cell == landmark_) return true;
    ++count_;
    if ((count_ & (count_ - 1)) == 0) landmark_ = cell;
    return false;
  }

 private:
  Value landmark_;
  std::size_t count_ = 0;
};

[[noreturn, gnu::cold]] void circular_list(Value list);

// Whether the rest of a list is a cons, for a walk that goes to the end. A future gives way to its
// value.
[[gnu::always_inline]] inline bool goes_on(Value& rest) {
  if (rest.is<Cons>()) return true;
  return rest.is<Future>() && (rest = touched(rest, Reach::spine)).is<Cons>();
}

// The same, for a walk that may stop sooner.
[[gnu::always_inline]] inline bool leads_to_cons(Value& rest) {
  return rest.is<Cons>() || (rest = touched(rest)).is<Cons>();
}

// A range over a list that ends at its first atom, as in `for (Value item : elements(list))`.
// Ctrl-C can stop the walk, so a circular list does not hang the VM.
template <class Item>
class ListRange {
 public:
  struct End {};
  explicit ListRange(Value list) : rest_(list) {}

  ListRange begin() const { return *this; }
  End end() const { return {}; }
  bool operator!=(End /*end*/) { return goes_on(rest_); }
  void operator++() {
    check_interrupt();
    rest_ = rest_.as<Cons>().cdr();
  }
  Item operator*() const {
    if constexpr (std::same_as<Item, Cons>) {
      return rest_.as<Cons>();
    } else {
      return rest_.as<Cons>().car();
    }
  }

 private:
  Value rest_;
};

inline ListRange<Value> elements(Value list) { return ListRange<Value>(list); }
inline ListRange<Cons> cells(Value list) { return ListRange<Cons>(list); }

inline std::size_t length(Value list) {
  std::size_t count = 0;
  for ([[maybe_unused]] const Cons cell : cells(list)) ++count;
  return count;
}

// The lists that `append` walks. Two or more may all hold futures, which are waited for at once.
inline std::span<const Value> all_but_last(std::span<const Value> lists) {
  lists = lists.first(lists.size() - 1);
  if (lists.size() > 1 && futures_exist) resolve_all(lists, Reach::spine);
  return lists;
}

// What is left after so many cells, which may be a future. If the list ends before that, the result
// is its last atom, and `count` is left above zero.
Value skip_cells(Value list, std::size_t& count);

// The first cell whose element passes Test(item, element), or else the atom that ends the list.
// It waits for no future beyond that cell.
template <auto Test>
[[gnu::noinline]] Value search_among_futures(Value item, Value list) {
  Value rest = list;
  return resumably<search_among_futures<Test>>(item, rest, [&] {
    for (CycleWatch watch; leads_to_cons(rest); rest = rest.as<Cons>().cdr()) {
      if (Test(item, touched(rest.as<Cons>().car()))) break;
      if (watch.has_seen(rest)) circular_list(list);
    }
    return rest;
  });
}

inline Value list_of(std::span<const Value> items, Value tail = nil()) {
  for (std::size_t i = items.size(); i > 0; --i) tail = cons(items[i - 1], tail);
  return tail;
}

inline Value list(std::initializer_list<Value> items, Value tail = nil()) {
  return list_of({items.begin(), items.size()}, tail);
}

// Builds a list from its first element on. It must not be kept past a safepoint.
class ListBuilder {
 public:
  ListBuilder() = default;
  ListBuilder(const ListBuilder&) = delete;
  ListBuilder& operator=(const ListBuilder&) = delete;

  void add(Value item) {
    const Cons cell = cons(item, nil());
    *end_ = cell;
    end_ = &cell.fields().cdr;
  }
  Value finish(Value tail = nil()) {
    *end_ = tail;
    return head_;
  }

 private:
  Value head_;
  Value* end_ = &head_;
};

}  // namespace fuda
