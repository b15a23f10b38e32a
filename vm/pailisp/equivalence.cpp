#include "vm/pailisp/equivalence.h"

#include <bit>
#include <cmath>
#include <cstddef>
#include <optional>
#include <unordered_map>
#include <utility>

#include "vm/deferred.h"
#include "vm/equality.h"
#include "vm/error.h"
#include "vm/lists.h"
#include "vm/number/types.h"

namespace fuda {
namespace {

// Sets of objects that are taken to be equal. Nothing moves while a builtin runs, so an address
// names an object.
class EquivalenceClasses {
 public:
  // Returns false if the two were in one set already.
  bool unite(Value a, Value b) {
    const Word left = representative(a.bits());
    const Word right = representative(b.bits());
    if (left == right) return false;
    parents_.emplace(left, right);
    return true;
  }

 private:
  // Halves the path on its way.
  Word representative(Word object) {
    for (auto link = parents_.find(object); link != parents_.end(); link = parents_.find(object)) {
      const auto next = parents_.find(link->second);
      if (next == parents_.end()) return link->second;
      object = link->second = next->second;
    }
    return object;
  }

  std::unordered_map<Word, Word> parents_;
};

// A plain walk of both trees is fastest, and one that records what it has compared always ends.
// This one does each by turns, after Adams and Dybvig. It goes back to the plain walk only after
// a run of new pairings, of which there can be no more than there are objects.
class GraphComparison {
 public:
  bool run(Value a, Value b) {
    const auto walk_both = [this](auto both) {
      return walk(both.first, both.second, deepest_recursion);
    };
    if (walk(a, b, deepest_recursion) && deferred_.all_pass(walk_both)) return true;
    remainder_.await<scheme_equal>(deferred_);
    return false;
  }

 private:
  static constexpr std::ptrdiff_t plain_steps = 1000;
  static constexpr int run_of_new_pairings = 16;

  // The two are not the same object.
  bool walk(Value a, Value b, int depth_left) {
    if (depth_left == 0) [[unlikely]] {
      deferred_.add({a, b});
      return true;
    }
    while (lead_to_conses(a, b)) {
      if (is_settled(a, b, 1)) return true;
      if (!parts_match(a.as<Cons>().car(), b.as<Cons>().car(), depth_left)) {
        return remainder_.add(a.as<Cons>().cdr(), b.as<Cons>().cdr());
      }
      a = a.as<Cons>().cdr();
      b = b.as<Cons>().cdr();
      if (a == b) return true;
    }
    if (remainder_.stops_at(a, b)) return false;
    if (!a.is<Vector>()) return same_contents(a, b) || eqv(a, b);
    return b.is<Vector>() && vectors_match(a.as<Vector>(), b.as<Vector>(), depth_left);
  }

  bool vectors_match(Vector a, Vector b, int depth_left) {
    const std::size_t size = a.size();
    if (size != b.size()) return false;
    if (is_settled(a, b, size)) return true;
    for (std::size_t i = 0; i < size; ++i) {
      if (parts_match(a.at(i), b.at(i), depth_left)) continue;
      if (!remainder_.has_stopped()) return false;
      return remainder_.add(list_of(a.elements().subspan(i + 1)),
                            list_of(b.elements().subspan(i + 1)));
    }
    return true;
  }

  [[gnu::always_inline]] bool parts_match(Value a, Value b, int depth_left) {
    return a == b || (may_equal_another(a, b) && walk(a, b, depth_left - 1));
  }

  // Whether another part of the walk answers for these two, which have `parts` parts each.
  bool is_settled(Value a, Value b, std::size_t parts) {
    steps_left_ -= static_cast<std::ptrdiff_t>(parts);
    return steps_left_ < 0 && is_recorded(a, b);
  }

  [[gnu::noinline]] bool is_recorded(Value a, Value b) {
    check_interrupt();
    if (!classes_) classes_.emplace();
    const bool is_new = classes_->unite(a, b);
    new_pairings_ = is_new ? new_pairings_ + 1 : 0;
    if (new_pairings_ == run_of_new_pairings) {
      new_pairings_ = 0;
      steps_left_ = plain_steps;
    }
    return !is_new;
  }

  std::ptrdiff_t steps_left_ = plain_steps;
  int new_pairings_ = 0;
  Deferred<std::pair<Value, Value>> deferred_;
  Remainder remainder_;
  std::optional<EquivalenceClasses> classes_;
};

}  // namespace

bool eqv_numbers(Value a, Value b) {
  if (a.is<Flonum>() && b.is<Flonum>()) {
    const double x = a.as<Flonum>().get();
    const double y = b.as<Flonum>().get();
    return std::bit_cast<Word>(x) == std::bit_cast<Word>(y) || (std::isnan(x) && std::isnan(y));
  }
  if (a.is<Complex>() && b.is<Complex>()) {
    return std::ranges::equal(a.as<Complex>().elements(), b.as<Complex>().elements(), eqv);
  }
  return eql(a, b);
}

bool scheme_equal(Value a, Value b) {
  if (a == b) return true;
  return may_equal_another(a, b) && GraphComparison().run(a, b);
}

}  // namespace fuda
