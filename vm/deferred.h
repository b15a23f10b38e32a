// Walks of trees recurse, which is fastest, but only so far. A subtree that lies deeper is put
// aside, and walked when the recursion has returned.

#pragma once

#include <vector>

#include "gc/heap.h"

namespace fuda {

inline constexpr int deepest_recursion = 200;

template <class Task>
class Deferred {
 public:
  [[gnu::noinline]] void add(Task task) {
    // Circular data would put tasks aside without end. The factor allows for the vector growing.
    gc::require_room(4 * tasks_.size() * sizeof(Task));
    tasks_.push_back(task);
  }
  bool empty() const { return tasks_.empty(); }
  Task take() {
    const Task task = tasks_.back();
    tasks_.pop_back();
    return task;
  }
  // Takes tasks, those that `test` adds included, until one fails it or none is left.
  template <class Test>
  bool all_pass(Test test) {
    while (!empty()) {
      if (!test(take())) return false;
    }
    return true;
  }

 private:
  std::vector<Task> tasks_;
};

}  // namespace fuda
