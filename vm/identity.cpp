#include "vm/identity.h"

#include <mutex>
#include <unordered_map>
#include <vector>

namespace fuda {
namespace {

// Objects that are held weakly, and found by an address that moves no more often than they do.
template <Word (*AddressOf)(Value)>
class WeakTable final : public gc::Roots {
 public:
  struct Entry {
    Value object;
    std::uint64_t serial;
  };

  // The entry that has the same address, which is a new one if there was none.
  Entry intern(Value object) {
    const std::lock_guard guard(lock_);
    for (; indexed_ < old_count_; ++indexed_) {
      old_.emplace(AddressOf(all_[indexed_].object), all_[indexed_]);
    }
    for (const Index* index : {&old_, &young_}) {
      if (const auto found = index->find(AddressOf(object)); found != index->end()) {
        return found->second;
      }
    }
    all_.push_back({object, ++last_serial_});
    young_.emplace(AddressOf(object), all_.back());
    return all_.back();
  }

  // An old object keeps its address until a full collection. A collection must not run out of
  // memory, so `intern` indexes the survivors later.
  void sweep(const gc::Survivors& survivors) override {
    if (!young_.empty()) young_.clear();
    if (survivors.is_full()) {
      old_.clear();
      indexed_ = old_count_ = 0;
    }
    for (const Entry entry : std::span(all_).subspan(old_count_)) {
      if (const auto moved = survivors.find(entry.object)) {
        all_[old_count_++] = {*moved, entry.serial};
      }
    }
    all_.resize(old_count_);
  }

 private:
  using Index = std::unordered_map<Word, Entry>;

  Lock lock_;
  std::vector<Entry> all_;  // The old ones come first.
  std::size_t old_count_ = 0;
  std::size_t indexed_ = 0;  // How many of the old ones are in `old_`.
  std::uint64_t last_serial_ = 0;
  Index old_;
  Index young_;
};

// A reference is never older than its vector.
Word element_address(Value value) {
  const auto reference = value.as<Reference>();
  return reinterpret_cast<Word>(&reference.vector().field(reference.index()));
}

Word own_address(Value object) { return object.address(); }

WeakTable<element_address> references;
WeakTable<own_address> numbered_objects;

}  // namespace

Reference reference_to(Vector vector, std::size_t index) {
  return references.intern(Reference::make(vector, index)).object.as<Reference>();
}

std::uint64_t serial_number(Value object) { return numbered_objects.intern(object).serial; }

}  // namespace fuda
