#include "vm/references.h"

#include <mutex>
#include <unordered_set>
#include <vector>

namespace fuda {
namespace {

// The references that are alive, held weakly and found by the address of their element.
class ReferenceTable final : public gc::Roots {
 public:
  Reference intern(Reference reference) {
    const std::lock_guard guard(lock_);
    for (; indexed_ < old_count_; ++indexed_) old_.insert(all_[indexed_]);
    for (const Set* set : {&old_, &young_}) {
      if (const auto found = set->find(reference); found != set->end()) return *found;
    }
    all_.push_back(reference);
    young_.insert(reference);
    return reference;
  }

  // A reference is never older than its vector, so an old one keeps its hash until a full
  // collection. A collection must not run out of memory, so `intern` indexes the survivors later.
  void sweep(const gc::Survivors& survivors) override {
    if (!young_.empty()) young_.clear();
    if (survivors.is_full()) {
      old_.clear();
      indexed_ = old_count_ = 0;
    }
    for (const Reference reference : std::span(all_).subspan(old_count_)) {
      if (const auto moved = survivors.find(reference)) all_[old_count_++] = moved->as<Reference>();
    }
    all_.erase(all_.begin() + static_cast<std::ptrdiff_t>(old_count_), all_.end());
  }

 private:
  struct ByElement {
    static const Value* element(Reference r) { return &r.vector().field(r.index()); }
    std::size_t operator()(Reference r) const { return std::hash<const Value*>()(element(r)); }
    bool operator()(Reference a, Reference b) const { return element(a) == element(b); }
  };
  using Set = std::unordered_set<Reference, ByElement, ByElement>;

  Lock lock_;
  std::vector<Reference> all_;  // The old ones come first.
  std::size_t old_count_ = 0;
  std::size_t indexed_ = 0;  // How many of the old ones are in `old_`.
  Set old_;
  Set young_;
};

ReferenceTable references;

}  // namespace

Reference reference_to(Vector vector, std::size_t index) {
  return references.intern(Reference::make(vector, index));
}

}  // namespace fuda
