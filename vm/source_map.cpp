#include "vm/source_map.h"

#include <mutex>
#include <set>
#include <unordered_map>
#include <vector>

namespace fuda {
namespace {

class SourceMap final : public gc::Roots {
 public:
  void add(Value form, SourcePosition position) { entries_.push_back({form, position}); }

  std::optional<SourcePosition> find(Value form) {
    for (; indexed_ < entries_.size(); ++indexed_)
      index_[entries_[indexed_].form.bits()] = indexed_;
    const auto found = index_.find(form.bits());
    if (found == index_.end()) return std::nullopt;
    return entries_[found->second].position;
  }

  void sweep(const gc::Survivors& survivors) override {
    const std::size_t first = survivors.is_full() ? 0 : old_;
    // Only the keys that may change are dropped, or each small collection would cost a new index.
    for (; indexed_ > first; --indexed_) index_.erase(entries_[indexed_ - 1].form.bits());
    old_ = first;
    for (std::size_t i = first; i < entries_.size(); ++i) {
      if (const auto form = survivors.find(entries_[i].form)) {
        entries_[old_++] = {*form, entries_[i].position};
      }
    }
    entries_.resize(old_);
  }

 private:
  struct Entry {
    Value form;
    SourcePosition position;
  };

  std::vector<Entry> entries_;
  std::size_t old_ = 0;  // The entries before this one have survived a collection.
  // Made when first needed, since reading must stay cheap and collections change the keys.
  std::unordered_map<Word, std::size_t> index_;
  std::size_t indexed_ = 0;
};

SourceMap source_map;
std::mutex source_mutex;

}  // namespace

const std::string* source_file(std::string_view name) {
  const std::lock_guard guard(source_mutex);
  static std::set<std::string> names;
  return &*names.emplace(name).first;
}

void note_position(Cons form, SourcePosition position) {
  const std::lock_guard guard(source_mutex);
  source_map.add(form, position);
}

std::optional<SourcePosition> position_of(Value form) {
  const std::lock_guard guard(source_mutex);
  return source_map.find(form);
}

}  // namespace fuda
