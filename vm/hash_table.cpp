#include "vm/hash_table.h"

#include <bit>
#include <utility>

#include "vm/equality.h"
#include "vm/object_lock.h"
#include "vm/pailisp/data.h"
#include "vm/pailisp/equivalence.h"

namespace fuda {

HashTable HashTable::make(Test test, std::size_t expected_count) {
  const auto table = filled(static_cast<std::size_t>(Field::end), Fixnum(0)).as<HashTable>();
  table.set_number(Field::test, static_cast<std::size_t>(test));
  table.reset(expected_count);
  return table;
}

std::optional<Value> HashTable::find(Value key) const {
  const ObjectLock lock(*this);
  const std::uint32_t position = *search(key).link;
  if (position == none) return std::nullopt;
  return value_at(position);
}

void HashTable::put(Value key, Value value) const {
  const ObjectLock lock(*this);
  const auto [link, hash] = search(key);
  if (*link != none) {
    gc::store(value_at(*link), value);
    return;
  }
  if (number(Field::used) == slots().size()) grow();
  append(key, value, hash);
}

bool HashTable::remove(Value key) const {
  const ObjectLock lock(*this);
  std::uint32_t* const link = search(key).link;
  const std::uint32_t position = *link;
  if (position == none) return false;
  *link = slots()[position].next;
  gc::store(key_at(position), marker::unbound);
  gc::store(value_at(position), Fixnum(0));
  set_number(Field::count, number(Field::count) - 1);
  return true;
}

std::size_t HashTable::count() const {
  const ObjectLock lock(*this);
  return number(Field::count);
}

void HashTable::clear() const {
  const ObjectLock lock(*this);
  reset(0);
}

std::optional<HashTable::Entry> HashTable::first_entry_from(std::size_t position) const {
  const ObjectLock lock(*this);
  return next_entry(position);
}

std::optional<HashTable::Entry> HashTable::next_entry(std::size_t position) const {
  for (; position < number(Field::used); ++position) {
    if (key_at(position) != marker::unbound) {
      return Entry{position, key_at(position), value_at(position)};
    }
  }
  return std::nullopt;
}

std::span<HashTable::Slot> HashTable::slots() const {
  return {reinterpret_cast<Slot*>(part(Field::chains).as<String>().data()), pairs().size() / 2};
}

std::uint32_t& HashTable::chain(std::uint32_t hash) const {
  return slots()[hash & (slots().size() - 1)].first;
}

bool HashTable::hashes_contents(Value key) const {
  if (is_only_equal_to_itself(key) || key_test() == Test::eq) return false;
  if (key.is<AnyNumber>()) return true;
  if (key_test() == Test::eql || key_test() == Test::eqv) return false;
  return key.is<Cons>() || key.is<String>() || key.is<Text>() || key.is<Vector>() ||
         key.is<Bytevector>();
}

// The first is a key whose contents are hashed.
bool HashTable::same_keys(Value a, Value b) const {
  return key_test() == Test::eql || key_test() == Test::equal ? equal(a, b) : scheme_equal(a, b);
}

std::uint32_t HashTable::hash_of(Value key) const {
  if (!hashes_contents(key)) return static_cast<std::uint32_t>(scramble(key.bits()));
  const auto vectors = key_test() == Test::scheme_equal ? HashVectors::deep : HashVectors::shallow;
  return static_cast<std::uint32_t>(hash_contents(key, HashSymbols::by_identity, vectors));
}

std::uint32_t* HashTable::follow_chain(Value key, std::uint32_t hash) const {
  std::uint32_t* link = &chain(hash);
  for (; *link != none; link = &slots()[*link].next) {
    if (slots()[*link].hash != hash) continue;
    const Value other = key_at(*link);
    if (other == key || (hashes_contents(key) && same_keys(key, other))) break;
  }
  return link;
}

HashTable::Search HashTable::search(Value key) const {
  const std::uint32_t hash = hash_of(key);
  std::uint32_t* const link = follow_chain(key, hash);
  const bool may_be_stale =
      *link == none && key.is_pointer() && !hashes_contents(key) && gc::is_movable(key);
  return {may_be_stale && catch_up() ? follow_chain(key, hash) : link, hash};
}

void HashTable::link(std::size_t position, std::uint32_t hash) const {
  slots()[position].hash = hash;
  slots()[position].next = std::exchange(chain(hash), static_cast<std::uint32_t>(position));
}

void HashTable::append(Value key, Value value, std::uint32_t hash) const {
  const std::size_t position = number(Field::used);
  gc::store(key_at(position), key);
  gc::store(value_at(position), value);
  link(position, hash);
  set_number(Field::used, position + 1);
  set_number(Field::count, number(Field::count) + 1);
}

// Returns whether there has been a collection since the last time.
bool HashTable::catch_up() const {
  const gc::Counts now = gc::counts();
  if (now.collections == number(Field::collections)) return false;
  const bool all_moved = now.full_collections != number(Field::full_collections);
  for (auto entry = next_entry(all_moved ? 0 : number(Field::settled)); entry;
       entry = next_entry(entry->position + 1)) {
    if (!hashes_contents(entry->key)) rehash(entry->position);
  }
  set_number(Field::settled, number(Field::used));
  set_number(Field::collections, now.collections);
  set_number(Field::full_collections, now.full_collections);
  return true;
}

void HashTable::rehash(std::size_t position) const {
  const Slot slot = slots()[position];
  const std::uint32_t hash = hash_of(key_at(position));
  if (hash == slot.hash) return;
  std::uint32_t* before = &chain(slot.hash);
  while (*before != position) before = &slots()[*before].next;
  *before = slot.next;
  link(position, hash);
}

// Empties the table, and gives it new storage for at least `room` entries.
void HashTable::reset(std::size_t room) const {
  constexpr std::size_t least_room = 8;
  if (room > none / 2) throw gc::HeapExhausted();
  const std::size_t capacity = std::bit_ceil(std::max(room, least_room));
  gc::require_room(capacity * (2 * sizeof(Value) + sizeof(Slot)));
  // Both are allocated before either is stored, so that a full heap leaves the table as it was.
  const Vector new_pairs = Vector::make(2 * capacity, Fixnum(0));
  const String new_chains = String::uninitialized(capacity * sizeof(Slot));
  gc::store(part(Field::pairs), new_pairs);
  gc::store(part(Field::chains), new_chains);
  std::ranges::fill(slots(), Slot{none, none, 0});
  for (const Field name : {Field::count, Field::used, Field::settled}) set_number(name, 0);
}

// Closes the gaps that removed entries have left. Every hash is kept, stale or not.
void HashTable::grow() const {
  const Vector old_pairs = pairs();
  const std::span<const Slot> old_slots = slots();
  const std::size_t old_settled = number(Field::settled);
  reset(number(Field::count) * 3 / 2 + 1);
  for (std::size_t position = 0; position < old_slots.size(); ++position) {
    const Value key = old_pairs.at(2 * position);
    if (key == marker::unbound) continue;
    append(key, old_pairs.at(2 * position + 1), old_slots[position].hash);
    if (position < old_settled) set_number(Field::settled, number(Field::count));
  }
}

}  // namespace fuda
