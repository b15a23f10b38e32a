#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>

#include "gc/heap.h"

namespace fuda {

// A stack of plain data that starts empty and moves when it grows. Its pointers are open to the
// interpreter, which pushes without a check where it has made room before.
template <class T>
struct Stack {
  Stack() = default;
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;
  ~Stack() { std::free(start); }

  std::size_t size() const { return static_cast<std::size_t>(top - start); }
  std::size_t capacity() const { return static_cast<std::size_t>(end - start); }

  void push(T item) {
    if (top == end) resize(std::max<std::size_t>(4, 2 * capacity()));
    *top++ = item;
  }

  void release() {
    std::free(start);
    start = top = end = nullptr;
  }

  // Keeps as much as fits, above the top too.
  void resize(std::size_t new_capacity) {
    const std::size_t used = size();
    adopt(std::realloc(static_cast<void*>(start), new_capacity * sizeof(T)), used, new_capacity);
    gc::prefer_huge_pages(start, new_capacity * sizeof(T));
  }

  // Moves to another address, to show up any pointer that is held across a safepoint.
  void relocate() {
    if (start == nullptr) return;
    void* const old = start;
    const std::size_t bytes = capacity() * sizeof(T);
    adopt(std::malloc(bytes), size(), capacity());
    std::memcpy(static_cast<void*>(start), old, bytes);
    std::free(old);
  }

  T* start = nullptr;
  T* top = nullptr;
  T* end = nullptr;

 private:
  void adopt(void* memory, std::size_t used, std::size_t new_capacity) {
    if (memory == nullptr) throw std::bad_alloc();
    start = static_cast<T*>(memory);
    top = start + used;
    end = start + new_capacity;
  }
};

}  // namespace fuda
