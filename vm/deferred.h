// Walks of trees recurse, which is fastest, but only so far. A subtree that lies deeper is put
// aside, and walked when the recursion has returned.

#pragma once

#include <utility>
#include <vector>

#include "gc/heap.h"
#include "vm/needs.h"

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

// Whether the two are conses. A future gives way to its value, if it has one.
[[gnu::always_inline]] inline bool lead_to_conses(Value& a, Value& b) {
  if (a.is<Cons>() && b.is<Cons>()) return true;
  a = followed(a);
  b = followed(b);
  return a.is<Cons>() && b.is<Cons>();
}

// What a comparison of two trees has left to do, when it stops at an undetermined future. It then
// returns false from each level, and each adds what it had not come to.
class Remainder {
 public:
  // The two have been followed.
  bool stops_at(Value a, Value b) {
    if (!a.is<Future>() && !b.is<Future>()) return false;
    stop_before(a, b);
    return !add(a, b);
  }
  void stop_before(Value a, Value b) { future_ = a.is<Future>() ? a : b; }
  bool has_stopped() const { return future_.is<Future>(); }

  // Returns false.
  bool add(Value a, Value b) {
    if (!has_stopped()) return false;
    lefts_ = cons(a, lefts_);
    rights_ = cons(b, rights_);
    return false;
  }

  // Throws Undetermined if the comparison has stopped, with the rest of it for Equal to do.
  template <auto Equal, class Part>
  void await(Deferred<std::pair<Part, Part>>& deferred) {
    if (!has_stopped()) return;
    deferred.all_pass([this](auto both) { return !add(both.first, both.second); });
    static constexpr Sequel sequel = [](Value a, Value b) { Equal(a, b); };
    wait_then({future_}, sequel, joined(lefts_), joined(rights_));
  }

 private:
  // The last part becomes the tail, so that the remainder of a remainder is no deeper.
  static Value joined(Value latest_first) {
    Value whole = latest_first.as<Cons>().car();
    while ((latest_first = latest_first.as<Cons>().cdr()).is<Cons>()) {
      whole = cons(latest_first.as<Cons>().car(), whole);
    }
    return whole;
  }

  Value future_;
  Value lefts_;
  Value rights_;
};

}  // namespace fuda
