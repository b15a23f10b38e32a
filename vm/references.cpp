#include "vm/references.h"

#include <unordered_set>
#include <utility>

namespace fuda {
namespace {

// The references that are alive, held weakly and found by the address of their element.
class ReferenceTable final : public gc::Roots {
 public:
  Reference intern(Reference reference) {
    if (const auto found = old_.find(reference); found != old_.end()) return *found;
    return *young_.insert(reference).first;
  }

  // A reference is never older than its vector, so an old one keeps its hash until a full
  // collection.
  void sweep(const gc::Survivors& survivors) override {
    if (survivors.is_full()) keep_survivors(std::exchange(old_, {}), survivors);
    if (!young_.empty()) keep_survivors(std::exchange(young_, {}), survivors);
  }

 private:
  struct ByElement {
    static const Value* element(Reference r) { return &r.vector().field(r.index()); }
    std::size_t operator()(Reference r) const { return std::hash<const Value*>()(element(r)); }
    bool operator()(Reference a, Reference b) const { return element(a) == element(b); }
  };
  using Set = std::unordered_set<Reference, ByElement, ByElement>;

  void keep_survivors(const Set& references, const gc::Survivors& survivors) {
    for (const Reference reference : references) {
      if (const auto moved = survivors.find(reference)) old_.insert(moved->as<Reference>());
    }
  }

  Set young_;
  Set old_;
};

ReferenceTable references;

}  // namespace

Reference reference_to(Vector vector, std::size_t index) {
  return references.intern(Reference::make(vector, index));
}

}  // namespace fuda
