// What passes between native code and the C++ on either side of it.

#pragma once

#include <array>
#include <exception>
#include <utility>
#include <vector>

#include "vm/native/runtime.h"

namespace fuda::native {

inline constexpr Word left = marker::transferred.bits();

// What the routines that are leaving have written, innermost first.
struct Departure {
  Stack<Word> log;  // For each, the values of its live slots and then its Exit.
  const Exit* first = nullptr;
  // The callee and arguments of the innermost call, if it has not begun or has thrown.
  std::vector<Value> call;
  std::exception_ptr thrown;
};

// Never destroyed: a worker's thread does not end.
inline constinit thread_local Departure* departure = nullptr;

inline Word top() { return reinterpret_cast<Word>(gc::buffer.top); }
inline void set_top(Word address) { gc::buffer.top = reinterpret_cast<std::byte*>(address); }

template <class Action>
[[gnu::always_inline]] inline Word guarded(Action action) {
  try {
    return action().bits();
  } catch (...) {
    departure->thrown = std::current_exception();
    return left;
  }
}

template <std::size_t>
using Argument = Word;

template <std::size_t... Number>
Result call_with(const void* routine, const Value* slots, std::index_sequence<Number...> /*all*/) {
  using Type = Result (*)(Word, Argument<Number>..., Word);
  return reinterpret_cast<Type>(const_cast<void*>(routine))(top(), slots[1 + Number].bits()...,
                                                            slots[0].bits());
}

template <std::size_t Count>
Result call_counted(const void* routine, const Value* slots) {
  return call_with(routine, slots, std::make_index_sequence<Count>());
}

inline Result call_directly(const void* routine, std::uint32_t count, const Value* slots) {
  static constexpr auto callers = []<std::size_t... Count>(std::index_sequence<Count...>) {
    return std::array{call_counted<Count>...};
  }
  (std::make_index_sequence<most_arguments + 1>());
  return callers[count](routine, slots);
}

}  // namespace fuda::native
