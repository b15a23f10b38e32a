// Walking and building lists from C++.

#pragma once

#include <initializer_list>
#include <span>

#include "gc/objects.h"
#include "gc/symbol.h"
#include "vm/error.h"

namespace fuda {

// A range over a list that ends at its first atom, as in `for (Value item : elements(list))`.
// Ctrl-C can stop the walk, so a circular list does not hang the VM.
template <class Item>
class ListRange {
 public:
  struct End {};
  explicit ListRange(Value list) : rest_(list) {}

  ListRange begin() const { return *this; }
  End end() const { return {}; }
  bool operator!=(End /*end*/) const { return rest_.is<Cons>(); }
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
