// Cheney's copying collector. The copies themselves are the queue of objects still to be scanned,
// so the collector needs no stack however deep the data is.

#include <cstring>
#include <utility>
#include <vector>

#include "gc/space.h"

namespace fuda {
namespace {

Word* address_of(Value value) { return reinterpret_cast<Word*>(value.bits() & ~tag_mask); }

const Pinned* pinned_object(Value value) {
  return Pinned::from_value(value, static_cast<Tag>(value.bits() & tag_mask));
}

template <bool Full>
class Collector final : public gc::Visitor, public gc::Survivors {
 public:
  Collector(Spaces& spaces, Space& destination)
      : spaces_(spaces),
        destination_(destination),
        scan_(reinterpret_cast<Word*>(destination.top())),
        copier_{spaces.nursery.range(), spaces.old.range(), scan_} {}

  void run() {
    for (gc::Roots* roots = gc::Roots::first(); roots != nullptr; roots = roots->next()) {
      roots->trace(*this);
    }
    do {
      scan_pinned();
      scan_copies();
    } while (!unscanned_.empty());
    for (gc::Roots* roots = gc::Roots::first(); roots != nullptr; roots = roots->next()) {
      roots->sweep(*this);
    }
    destination_.set_top(reinterpret_cast<std::byte*>(copier_.top));
  }

  void visit(Value& value) override { update(value, copier_); }

  void visit(const Pinned* object) override {
    if (!Full || object == nullptr || spaces_.pinned.is_marked(object)) return;
    spaces_.pinned.mark(object);
    unscanned_.push_back(const_cast<Pinned*>(object));
  }

  std::optional<Value> find(Value value) const override {
    if (!value.is_pointer()) return value;
    if (!copier_.is_condemned(value)) {
      if (Full && !contains(pinned_object(value))) return std::nullopt;
      return value;
    }
    const Word first = *address_of(value);
    if (!forwarding::test(first)) return std::nullopt;
    return Value::from_bits(forwarding::address(first) + (value.bits() & tag_mask));
  }

  bool contains(const Pinned* object) const override {
    return !Full || spaces_.pinned.is_marked(object);
  }

  bool is_full() const override { return Full; }

 private:
  // What the inner loop needs, apart so that a local copy of it can live in registers.
  struct Copier {
    gc::Range nursery;
    gc::Range old;
    Word* top;

    bool is_condemned(Value value) const {
      return nursery.contains(value.bits()) || (Full && old.contains(value.bits()));
    }

    [[gnu::always_inline]] Value copy(Value value) {
      Word* const object = address_of(value);
      const Word tag = value.bits() & tag_mask;
      const Word first = *object;
      if (forwarding::test(first)) return Value::from_bits(forwarding::address(first) + tag);
      const auto address = reinterpret_cast<Word>(top);
      const std::size_t bytes = Header::test(first) ? std::bit_cast<Header>(first).bytes() : 0;
      if (bytes == 0) [[likely]] {
        std::memcpy(top, object, cons_bytes);
        top += 2;
      } else {
        std::memcpy(top, object, bytes);
        top += bytes / sizeof(Word);
      }
      *object = forwarding::to(address);
      return Value::from_bits(address + tag);
    }
  };

  [[gnu::always_inline]] void update(Value& field, Copier& copier) {
    const Value value = field;
    if (copier.is_condemned(value)) {
      if (value.is_pointer()) field = copier.copy(value);
    } else if (Full && value.is_pointer() && !destination_.range().contains(value.bits())) {
      visit(pinned_object(value));
    }
  }

  void scan_copies() {
    Copier copier = copier_;
    Word* scan = scan_;
    while (scan < copier.top) {
      auto* const fields = reinterpret_cast<Value*>(scan);
      if (!Header::test(*scan)) [[likely]] {
        update(fields[1], copier);
        update(fields[0], copier);
        scan += 2;
        continue;
      }
      const auto header = std::bit_cast<Header>(*scan);
      if (header.holds_values()) {
        for (std::size_t i = 1; i <= header.length(); ++i) update(fields[i], copier);
      }
      scan += header.bytes() / sizeof(Word);
    }
    scan_ = scan;
    copier_ = copier;
  }

  void scan_pinned() {
    while (!unscanned_.empty()) {
      Pinned* const object = unscanned_.back();
      unscanned_.pop_back();
      object->trace(*this);
    }
  }

  Spaces& spaces_;
  Space& destination_;
  Word* scan_;
  Copier copier_;
  std::vector<Pinned*> unscanned_;
};

}  // namespace

void collect_nursery(Spaces& spaces) {
  Collector<false> collector(spaces, spaces.old);
  for (Value* field : spaces.remembered) collector.visit(*field);
  for (Pinned* object : spaces.pinned.take_changed()) object->trace(collector);
  spaces.remembered.clear();
  collector.run();
}

void collect_everything(Spaces& spaces) {
  spaces.remembered.clear();
  spaces.pinned.take_changed();
  spaces.pinned.begin_marking();
  Collector<true>(spaces, spaces.spare).run();
  spaces.pinned.sweep();
  std::swap(spaces.old, spaces.spare);
}

}  // namespace fuda
