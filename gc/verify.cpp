// The heap check of --gc-stress. It follows every reference from the roots, so it finds a missed
// root or write barrier at the collection that went wrong and not long after.

#include <cstdio>
#include <cstdlib>
#include <unordered_set>
#include <vector>

#include "gc/space.h"

namespace fuda {
namespace {

class Verifier final : public gc::Visitor {
 public:
  explicit Verifier(const Spaces& spaces)
      : spaces_(spaces), seen_(spaces.old.used() / object_alignment) {}

  void run() {
    for (gc::Roots* roots = gc::Roots::first(); roots != nullptr; roots = roots->next()) {
      roots->trace(*this);
    }
    while (!objects_.empty() || !pinned_.empty()) {
      if (objects_.empty()) {
        pop(pinned_)->trace(*this);
      } else {
        scan(pop(objects_));
      }
    }
  }

  void visit(Value& value) override {
    if (!value.is_pointer()) return;
    const Word bits = value.bits();
    require((bits & 8) == 0, value, "is a header or a forwarding address");
    require(!spaces_.nursery.range().contains(bits), value, "points to the emptied nursery");
    require(!spaces_.spare.range().contains(bits), value, "points to the emptied old space");
    if (spaces_.old.range().contains(bits)) {
      const std::size_t index = (bits - spaces_.old.range().start) / object_alignment;
      require(index < seen_.size(), value, "points past the old space's data");
      if (!seen_[index]) objects_.push_back(value);
      seen_[index] = true;
      return;
    }
    require(!value.has_tag(Tag::cons), value, "is a cons outside the heap");
    require(Header::test(*words_of(value)), value, "is outside the heap and has no header");
    const Pinned* const object = pinned_owner(value);
    require(object->kind() >= first_pinned_kind, value, "is outside the heap but not pinned");
    visit(object);
  }

  void visit(const Pinned* object) override {
    if (object != nullptr && seen_pinned_.insert(object).second) {
      pinned_.push_back(const_cast<Pinned*>(object));
    }
  }

  void rescan(const Pinned* object) override { visit(object); }
  void visit_body(Header& object) override { scan(Value::from_address(&object, Tag::object)); }
  bool is_full() const override { return true; }

 private:
  template <class T>
  static T pop(std::vector<T>& stack) {
    const T top = stack.back();
    stack.pop_back();
    return top;
  }

  static void require(bool condition, Value value, const char* fault) {
    if (condition) return;
    std::fprintf(stderr, "fuda: the heap is damaged: %#llx %s\n",
                 static_cast<unsigned long long>(value.bits()), fault);
    std::abort();
  }

  void scan(Value object) {
    auto* const fields = reinterpret_cast<Value*>(words_of(object));
    const bool has_header = Header::test(fields[0].bits());
    require(has_header != object.has_tag(Tag::cons), object, "has the wrong tag for its object");
    if (!has_header) {
      visit(fields[0]);
      visit(fields[1]);
    } else if (const auto header = std::bit_cast<Header>(fields[0]); header.holds_values()) {
      for (std::size_t i = 1; i <= header.length(); ++i) visit(fields[i]);
    }
  }

  const Spaces& spaces_;
  std::vector<bool> seen_;
  std::unordered_set<const Pinned*> seen_pinned_;
  std::vector<Value> objects_;
  std::vector<Pinned*> pinned_;
};

}  // namespace

void verify(const Spaces& spaces) { Verifier(spaces).run(); }

}  // namespace fuda
