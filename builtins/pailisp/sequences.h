// What lists, vectors, strings and bytevectors have in common.

#pragma once

#include <algorithm>
#include <cstring>
#include <span>
#include <string>

#include "builtins/pailisp/primitive.h"
#include "vm/lists.h"

namespace fuda {

// Whether the relation holds between each argument, which must be a T, and the next.
template <class T, class Relation>
[[gnu::always_inline]] inline bool each_to_next(Value first, Rest rest, Relation relation) {
  bool holds = true;
  T left = expect<T>(first);
  for (const Value argument : rest) {
    const T right = expect<T>(argument);
    holds = holds && relation(left, right);
    left = right;
  }
  return holds;
}

// Lists ------------------------------------------------------------------------------------------

// The first cell of the list whose element passes the test, or else the atom that ends the list.
// A circular list is an error. Among futures, it is only for a walk that goes to the end.
template <class Test>
[[gnu::always_inline]] inline Value search_cells(Value list, Test test) {
  CycleWatch watch;
  Value rest = list;
  for (; goes_on(rest) && !test(rest.as<Cons>().car()); rest = rest.as<Cons>().cdr()) {
    if (watch.has_seen(rest)) circular_list(list);
  }
  return rest;
}

// What a search of a list that must be proper returns for the cell or the atom where it has ended.
inline Value cell_or_false(Value found, Value list) {
  if (found.is<Cons>()) return found;
  if (found != nil()) wrong_type(list, "a list");
  return constants::false_value;
}

template <class Action>
[[gnu::always_inline]] inline void for_each_item(Value list, Action action) {
  const Value end = search_cells(list, [&action](Value item) {
    action(item);
    return false;
  });
  cell_or_false(end, list);
}

inline std::size_t proper_length(Value list) {
  std::size_t count = 0;
  for_each_item(list, [&count](Value /*item*/) { ++count; });
  return count;
}

// Vectors, strings and bytevectors ---------------------------------------------------------------

// How a sequence of type S holds its items. Writing through `cells` bypasses the write barrier.
template <class S>
struct Storage;

template <>
struct Storage<Vector> {
  static Vector allocate(std::size_t size) { return Vector::make(size, Fixnum(0)); }
  static std::span<Value> cells(Vector vector) { return {&vector.field(0), vector.size()}; }
  static Value pack(Value item) { return item; }
  static Value unpack(Value cell) { return cell; }
};

template <>
struct Storage<Text> {
  static Text allocate(std::size_t size) { return Text::uninitialized(size); }
  static std::span<char32_t> cells(Text text) { return {text.data(), text.size()}; }
  static char32_t pack(Value item) { return expect<Character>(item).get(); }
  static Value unpack(char32_t cell) { return Character(cell); }
};

template <>
struct Storage<Bytevector> {
  static Bytevector allocate(std::size_t size) { return Bytevector::uninitialized(size); }
  static std::span<std::uint8_t> cells(Bytevector bytes) { return {bytes.data(), bytes.size()}; }
  static std::uint8_t pack(Value item) { return expect<Byte>(item).get(); }
  static Value unpack(std::uint8_t cell) { return Fixnum(cell); }
};

namespace sequences {

// Whatever takes a Bound is in line: passing a std::optional in registers stalls the processor.
template <class S>
[[gnu::always_inline]] inline auto part(S sequence, Bound start, Bound end) {
  const Slice slice(sequence.size(), start, end);
  return Storage<S>::cells(sequence).subspan(slice.start, slice.size);
}

template <class S>
S filled(Count size, Value filler) {
  const auto cell = Storage<S>::pack(filler);
  const S result = Storage<S>::allocate(size.get());
  std::ranges::fill(Storage<S>::cells(result), cell);
  return result;
}

template <class S>
S of_items(std::span<const Value> items) {
  if (futures_exist) resolve_all(items, Reach::value);
  const S result = Storage<S>::allocate(items.size());
  std::ranges::transform(items, Storage<S>::cells(result).begin(), Storage<S>::pack);
  return result;
}

template <class S>
S of_list(Value list) {
  if constexpr (!std::same_as<S, Vector>) resolved(list, Reach::elements);
  const S result = Storage<S>::allocate(proper_length(list));
  for (auto& cell : Storage<S>::cells(result)) {
    // Another thread may have cut the list short since it was measured.
    const Cons pair = expect<Cons>(list);
    cell = Storage<S>::pack(pair.car());
    list = pair.cdr();
  }
  return result;
}

template <class S>
[[gnu::always_inline]] inline Value to_list(S sequence, Bound start, Bound end) {
  const auto cells = part(sequence, start, end);
  Value list = nil();
  for (std::size_t i = cells.size(); i > 0; --i)
    list = cons(Storage<S>::unpack(cells[i - 1]), list);
  return list;
}

template <class S>
[[gnu::always_inline]] inline S copy(S sequence, Bound start, Bound end) {
  const auto cells = part(sequence, start, end);
  const S result = Storage<S>::allocate(cells.size());
  std::ranges::copy(cells, Storage<S>::cells(result).data());
  return result;
}

template <class S>
S append(Rest parts) {
  std::size_t size = 0;
  for (const Value sequence : parts) size += expect<S>(sequence).size();
  const S result = Storage<S>::allocate(size);
  auto* next = Storage<S>::cells(result).data();
  for (const Value sequence : parts) {
    const auto cells = Storage<S>::cells(sequence.as<S>());
    next = std::copy_n(cells.data(), cells.size(), next);
  }
  return result;
}

// The two may be the same sequence.
template <class S>
[[gnu::always_inline]] inline void copy_into(S to, Fixnum at, S from, Bound start, Bound end) {
  const auto source = part(from, start, end);
  const auto room = part(to, at, std::nullopt);
  if (source.size() > room.size()) {
    fail(Fault::index, at,
         "there is no room for " + std::to_string(source.size()) + " elements from index {} on");
  }
  if constexpr (std::same_as<S, Vector>) {
    const bool backwards = to == from && room.data() > source.data();
    for (std::size_t i = 0; i < source.size(); ++i) {
      const std::size_t index = backwards ? source.size() - 1 - i : i;
      gc::store(room[index], load_shared(source[index]));
    }
  } else {
    std::memmove(room.data(), source.data(), source.size_bytes());
  }
}

}  // namespace sequences
}  // namespace fuda
