// Cheney's copying collector. The copies themselves are the queue of objects still to be scanned,
// so the collector needs no stack however deep the data is.
//
// The scan takes two words at a time, and needs to know nothing of where objects begin: a header is
// no value, and the inside of a vector looks like so many conses. Work can thus be split anywhere.
//
// One thread alone copies to the top of the destination, with plain loads and stores. In a team
// each copies to chunks of its own, and wins an object by swapping in its forwarding address.

#include "gc/collector.h"

#include <algorithm>
#include <cstring>
#include <mutex>
#include <utility>
#include <vector>

namespace fuda {
namespace {

constexpr std::size_t words_in(std::size_t bytes) { return bytes / sizeof(Word); }
constexpr std::size_t cons_words = words_in(cons_bytes);

constexpr std::size_t chunk_bytes = std::size_t{32} << 10;
// An object larger than this is not put in a chunk, so little is lost at the end of each.
constexpr std::size_t most_chunked_bytes = chunk_bytes / 32;
// A member of a team looks for hungry ones after each slice that it has scanned.
constexpr std::size_t slice_words = 256;
// Less than this is quicker done than given away.
constexpr std::size_t least_gift_words = 512;
constexpr std::size_t least_gift_objects = 8;
// So many cells of a list are copied in a row, which keeps them together.
constexpr std::size_t longest_run = 64;
// Objects are asked for this far ahead of the scan, which otherwise spends its time on cache
// misses.
constexpr std::ptrdiff_t prefetch_words = 32;
constexpr std::size_t prefetch_fields = 8;

// The word need not be an address.
[[gnu::always_inline]] inline void prefetch(Word word) {
  __builtin_prefetch(reinterpret_cast<const void*>(word), 1);
}

Value moved(Value value, Word forwarding_word) {
  return Value::from_bits(forwarding::address(forwarding_word) + (value.bits() & tag_mask));
}

template <class T>
std::vector<T> take_older_half(std::vector<T>& items) {
  const auto middle = items.begin() + static_cast<std::ptrdiff_t>(items.size() / 2);
  std::vector<T> half(items.begin(), middle);
  items.erase(items.begin(), middle);
  return half;
}

class Outcome final : public gc::Survivors {
 public:
  Outcome(const Spaces& spaces, bool is_full)
      : pinned_(spaces.pinned),
        condemned_(is_full ? spaces.nursery_and_old() : spaces.nursery.range()),
        is_full_(is_full) {}

  std::optional<Value> find(Value value) const override {
    if (!value.is_pointer()) return value;
    if (!condemned_.contains(value.bits())) {
      if (is_full_ && !contains(pinned_owner(value))) return std::nullopt;
      return value;
    }
    const Word first = *words_of(value);
    if (!forwarding::test(first)) return std::nullopt;
    return moved(value, first);
  }

  bool contains(const Pinned* object) const override {
    return !is_full_ || pinned_.is_marked(*object);
  }

  bool is_full() const override { return is_full_; }

 private:
  const PinnedSpace& pinned_;
  const gc::Range condemned_;
  const bool is_full_;
};

}  // namespace

// One thread's part in a collection.
template <bool Full, bool Shared>
class Copier final : public gc::Visitor {
 public:
  explicit Copier(Collector& collector)
      : collector_(collector),
        spaces_(collector.spaces_),
        epoch_(spaces_.pinned.epoch()),
        cursor_{Full ? spaces_.nursery_and_old() : spaces_.nursery.range(), {}} {
    if (!Shared) scan_ = cursor_.chunk.top = reinterpret_cast<Word*>(destination().top());
  }

  void run(OwnRoots own, bool leads, Team::Round round) {
    rescan(own.running);
    if (own.local != nullptr) take_roots(*own.local);
    drain();
    if (leads) {
      for (Local* local : spaces_.locals) take_roots(*local);
      for (gc::Roots* roots = gc::Roots::first(); roots != nullptr; roots = roots->next()) {
        roots->trace(*this);
      }
      drain();
    }
    if (Shared) return share_until_done(round);
    auto* const top = reinterpret_cast<std::byte*>(cursor_.chunk.top);
    effort_ += static_cast<std::size_t>(top - destination().top());
    collector_.effort_.store(effort_, std::memory_order_relaxed);
    destination().set_top(top);
  }

  void visit(Value& value) override {
    effort_ += sizeof value;
    update(reinterpret_cast<Word&>(value), cursor_);
  }

  void visit(const Pinned* object) override {
    if (Full) rescan(object);
  }

  void rescan(const Pinned* object) override {
    if (object == nullptr || is_marked(*object)) return;
    std::uint32_t& mark = PinnedSpace::mark(*object);
    if (Shared && __atomic_exchange_n(&mark, epoch_, __ATOMIC_RELAXED) == epoch_) return;
    if (!Shared) mark = epoch_;
    work_.objects.push_back(const_cast<Pinned*>(object));
  }

  void visit_body(Header& object) override {
    work_.spans.emplace_back(reinterpret_cast<Word*>(&object), words_in(object.bytes()));
  }

  bool is_full() const override { return Full; }

 private:
  struct Chunk {
    Word* top = nullptr;
    Word* limit = nullptr;  // Only in a team.
    std::size_t room() const { return static_cast<std::size_t>(limit - top); }
  };

  // What the inner loop needs, apart so that a local copy of it can live in registers.
  struct Cursor {
    gc::Range condemned;
    Chunk chunk;
  };

  Space& destination() const { return collector_.destination(); }

  // Words -----------------------------------------------------------------------------------------

  // Two threads may update one root, but both give it the same meaning.
  template <class T>
  [[gnu::always_inline]] static T load(const T& word) {
    return Shared ? __atomic_load_n(&word, __ATOMIC_RELAXED) : word;
  }
  [[gnu::always_inline]] static void store(Word& word, Value value) {
    if (Shared) return __atomic_store_n(&word, value.bits(), __ATOMIC_RELAXED);
    word = value.bits();
  }

  // If another thread was first, returns false with its forwarding address in `first`.
  [[gnu::always_inline]] static bool forward(Word* object, Word& first, const Word* copy) {
    const Word address = forwarding::to(reinterpret_cast<Word>(copy));
    if (!Shared) *object = address;
    return !Shared || __atomic_compare_exchange_n(object, &first, address, false, __ATOMIC_RELAXED,
                                                  __ATOMIC_RELAXED);
  }

  bool is_marked(const Pinned& object) const { return load(PinnedSpace::mark(object)) == epoch_; }

  // Copying ---------------------------------------------------------------------------------------

  [[gnu::always_inline]] void update(Word& field, Cursor& cursor) {
    const Value value = Value::from_bits(load(field));
    if (!cursor.condemned.contains(value.bits())) {
      keep_if_pinned(value);
    } else if (value.has_tag(Tag::cons)) {
      store(field, copy_list(value, cursor));
    } else if (value.is_pointer()) {
      store(field, copy_object(value, cursor));
    }
  }

  [[gnu::always_inline]] void keep_if_pinned(Value value) {
    if (!Full || !value.is_pointer() || spaces_.all.contains(value.bits())) return;
    const Pinned* const owner = pinned_owner(value);
    if (!is_marked(*owner)) rescan(owner);
  }

  [[gnu::always_inline]] Value copy_list(Value list, Cursor& cursor) {
    Word* from = words_of(list);
    Word first = load(*from);
    if (forwarding::test(first)) return moved(list, first);
    if (Shared && cursor.chunk.room() == 0) cursor.chunk = next_chunk(cursor.chunk);
    Word* to = cursor.chunk.top;
    if (!forward(from, first, to)) return moved(list, first);
    const Value head = Value::from_address(to, Tag::cons);
    constexpr std::size_t run = longest_run * cons_words;
    const Word* const end = to + (Shared ? std::min(run, cursor.chunk.room()) : run);
    for (;;) {
      const Value rest = Value::from_bits(from[1]);
      to[0] = first;
      to[1] = rest.bits();
      to += cons_words;
      if (!rest.has_tag(Tag::cons) || !cursor.condemned.contains(rest.bits()) || to == end) break;
      from = words_of(rest);
      first = load(*from);
      if (forwarding::test(first) || !forward(from, first, to)) break;
      to[-1] = Value::from_address(to, Tag::cons).bits();
    }
    cursor.chunk.top = to;
    return head;
  }

  [[gnu::always_inline]] Value copy_object(Value object, Cursor& cursor) {
    const Word first = load(*words_of(object));
    if (forwarding::test(first)) return moved(object, first);
    const auto header = std::bit_cast<Header>(first);
    if (header.holds_values() && header.kind() != Kind::future &&
        header.bytes() <= most_chunked_bytes &&
        (!Shared || words_in(header.bytes()) <= cursor.chunk.room())) [[likely]] {
      return copy_to(cursor.chunk, object, header);
    }
    cursor_.chunk = cursor.chunk;
    const Value copy = header.kind() == Kind::future ? splice(object) : copy_any(object);
    cursor.chunk = cursor_.chunk;
    return copy;
  }

  [[gnu::always_inline]] static Value copy_to(Chunk& chunk, Value object, Header header) {
    auto first = std::bit_cast<Word>(header);
    if (!forward(words_of(object), first, chunk.top)) return moved(object, first);
    return fill(chunk, object, header);
  }

  [[gnu::always_inline]] static Value fill(Chunk& chunk, Value object, Header header) {
    const Word* const from = words_of(object);
    Word* const to = chunk.top;
    const std::size_t words = words_in(header.bytes());
    to[0] = std::bit_cast<Word>(header);
    to[1] = from[1];
    if (header.bytes() > most_chunked_bytes) {
      std::memcpy(to + 2, from + 2, header.bytes() - cons_bytes);
    } else {
      for (std::size_t i = 2; i < words; i += 2) std::memcpy(to + i, from + i, cons_bytes);
    }
    // The scan would take the padding for a value.
    if (header.holds_values() && header.length() % 2 == 0) to[words - 1] = 0;
    chunk.top = to + words;
    return Value::from_bits(reinterpret_cast<Word>(to) + (object.bits() & tag_mask));
  }

  // Any condemned object that has a header.
  [[gnu::noinline]] Value copy_any(Value object) {
    const Word first = load(*words_of(object));
    if (forwarding::test(first)) return moved(object, first);
    const auto header = std::bit_cast<Header>(first);
    if (!Shared) return copy_to(cursor_.chunk, object, header);
    if (header.bytes() > most_chunked_bytes) return copy_apart(object, header);
    Chunk& chunk = header.holds_values() ? cursor_.chunk : raw_;
    if (chunk.room() < words_in(header.bytes())) {
      chunk = header.holds_values() ? next_chunk(chunk) : take_chunk();
    }
    return copy_to(chunk, object, header);
  }

  // The object is won under the lock, so that no loser has taken room for it.
  Value copy_apart(Value object, Header header) {
    std::unique_lock lock(collector_.destination_lock_);
    auto* const to = reinterpret_cast<Word*>(destination().top());
    auto first = std::bit_cast<Word>(header);
    if (!forward(words_of(object), first, to)) return moved(object, first);
    destination().take(header.bytes());
    lock.unlock();
    effort_ += header.bytes();
    Chunk chunk{to, nullptr};
    const Value copy = fill(chunk, object, header);
    if (header.holds_values()) work_.spans.emplace_back(to, chunk.top);
    return copy;
  }

  // What takes the place of a future. One that stands for another stays, or else a second attempt
  // to determine it would reach that other.
  [[gnu::noinline]] Value splice(Value future) {
    const Word* const fields = words_of(future) + 1;
    const Value value = Value::from_bits(fields[future_value_field]);
    if (value == marker::unbound || fields[future_chain_field] != 0) return copy_any(future);
    if (!value.is_pointer() || !cursor_.condemned.contains(value.bits())) {
      keep_if_pinned(value);
      return value;
    }
    return value.has_tag(Tag::cons) ? copy_list(value, cursor_) : copy_any(value);
  }

  Chunk take_chunk() {
    const std::lock_guard guard(collector_.destination_lock_);
    auto* const start = reinterpret_cast<Word*>(destination().take(chunk_bytes));
    effort_ += chunk_bytes;
    return {start, start + words_in(chunk_bytes)};
  }

  [[gnu::noinline]] Chunk next_chunk(Chunk full) {
    if (scan_ != full.top) work_.spans.emplace_back(scan_, full.top);
    const Chunk chunk = take_chunk();
    scan_ = chunk.top;
    return chunk;
  }

  // Scanning --------------------------------------------------------------------------------------

  void take_roots(Local& local) {
    if (Shared && local.taken_at.exchange(epoch_, std::memory_order_relaxed) == epoch_) return;
    for (Pinned* object : local.changed) {
      PinnedSpace::forget_change(*object);
      if (!Full) rescan(object);
    }
    if (!Full) visit_remembered(local.remembered);
    local.changed.clear();
    local.remembered.clear();
  }

  // First the field is fetched, and then its object.
  void visit_remembered(std::span<Value* const> fields) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (i + 2 * prefetch_fields < fields.size()) {
        prefetch(reinterpret_cast<Word>(fields[i + 2 * prefetch_fields]));
        prefetch(load(reinterpret_cast<const Word&>(*fields[i + prefetch_fields])));
      }
      visit(*fields[i]);
    }
  }

  void drain() {
    for (;;) {
      if (Shared && collector_.team_.is_hungry()) give_half();
      if (scan_ != cursor_.chunk.top) {
        const std::span<Word> slice = first_slice({scan_, cursor_.chunk.top});
        scan_ += slice.size();
        scan(slice);
      } else if (!work_.spans.empty()) {
        std::span<Word>& span = work_.spans.back();
        const std::span<Word> slice = first_slice(span);
        span = span.subspan(slice.size());
        if (span.empty()) work_.spans.pop_back();
        scan(slice);
      } else if (!work_.objects.empty()) {
        Pinned* const object = work_.objects.back();
        work_.objects.pop_back();
        object->trace(*this);
      } else {
        return;
      }
    }
  }

  static std::span<Word> first_slice(std::span<Word> span) {
    return Shared ? span.first(std::min(span.size(), slice_words)) : span;
  }

  void scan(std::span<Word> span) {
    Cursor cursor = cursor_;
    const Word* const end = span.data() + span.size();
    for (Word* pair = span.data(); pair != end; pair += 2) {
      if (end - pair > prefetch_words) {
        prefetch(load(pair[prefetch_words]));
        prefetch(load(pair[prefetch_words + 1]));
      }
      if (const Word first = load(pair[0]); !Header::test(first)) {
        update(pair[0], cursor);
      } else if (const auto header = std::bit_cast<Header>(first); !header.holds_values()) {
        // A team has raw objects in chunks of their own, so no span of its begins inside one.
        pair += words_in(header.bytes()) - 2;
        continue;
      }
      update(pair[1], cursor);
    }
    cursor_.chunk = cursor.chunk;
  }

  // Sharing ---------------------------------------------------------------------------------------

  void give_half() {
    auto& spans = work_.spans;
    if (static_cast<std::size_t>(cursor_.chunk.top - scan_) >= least_gift_words) {
      spans.emplace_back(scan_, cursor_.chunk.top);
      scan_ = cursor_.chunk.top;
    }
    if (spans.size() == 1 && spans[0].size() >= least_gift_words) {
      const std::span<Word> whole = spans[0];
      const std::size_t half = whole.size() / 4 * 2;
      spans = {whole.first(half), whole.subspan(half)};
    }
    if (spans.size() < 2 && work_.objects.size() < 2 * least_gift_objects) return;
    collector_.team_.give({take_older_half(spans), take_older_half(work_.objects)});
  }

  void share_until_done(Team::Round round) {
    for (;;) {
      // What is left of the chunks counts once it is filled. The sum wraps around and back.
      const std::size_t unfilled = (cursor_.chunk.room() + raw_.room()) * sizeof(Word);
      collector_.effort_ += std::exchange(effort_, unfilled) - unfilled;
      std::optional<Unscanned> gift = collector_.team_.take(round);
      if (!gift) return;
      work_ = std::move(*gift);
      drain();
    }
  }

  Collector& collector_;
  Spaces& spaces_;
  const std::uint32_t epoch_;
  Cursor cursor_;
  Word* scan_ = nullptr;  // From here to the top of the cursor's chunk is unscanned too.
  Chunk raw_;             // In a team, for objects that hold no values.
  Unscanned work_;
  std::size_t effort_ = 0;
};

template <bool Shared>
void Collector::copy(OwnRoots own, bool leads, Team::Round round) {
  if (is_full_) return Copier<true, Shared>(*this).run(own, leads, round);
  Copier<false, Shared>(*this).run(own, leads, round);
}

// Everything may be live, and a team leaves gaps.
bool Collector::has_room_for_team(unsigned helpers) const {
  const std::size_t most = spaces_.nursery.used() + (is_full_ ? spaces_.old.used() : 0);
  return most + most / 16 + 2 * chunk_bytes * (helpers + 1) <= destination().room();
}

std::size_t Collector::collect(const Plan& plan, OwnRoots own) {
  const auto [is_full, helpers, is_long] = plan;
  is_full_ = is_full;
  effort_.store(0, std::memory_order_relaxed);
  spaces_.pinned.begin_marking();
  const bool is_shared = helpers > 0 && has_room_for_team(helpers);
  if (is_shared) {
    const Team::Round round = team_.open(helpers);
    call_helpers_(is_long);
    copy<true>(own, true, round);
  } else {
    copy<false>(own, true, {});
  }
  was_helped_ = is_shared && team_.had_helpers();
  const Outcome outcome(spaces_, is_full);
  for (gc::Roots* roots = gc::Roots::first(); roots != nullptr; roots = roots->next()) {
    roots->sweep(outcome);
  }
  if (is_full) {
    spaces_.pinned.sweep();
    std::swap(spaces_.old, spaces_.spare);
  }
  return effort_.load(std::memory_order_relaxed);
}

bool Collector::help(OwnRoots own) {
  const std::optional<Team::Round> round = team_.join();
  if (round) copy<true>(own, false, *round);
  return round.has_value();
}

}  // namespace fuda
