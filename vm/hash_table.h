// Hash tables. The entries stay in the order of their arrival, and chains of indices find them.
// Each operation holds the table's lock.
//
// An `eq` or `eql` table hashes most objects by address, and objects move. A stale hash can only
// make a search miss, so the table catches up with the collector when a search for such a key
// fails: with the entries that came since it last did, or after a full collection with all of them.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "gc/objects.h"

namespace fuda {

class HashTable : public Tuple<Kind::hash_table> {
 public:
  static constexpr const char* description = "a hash table";

  enum class Test { eq, eql, equal, eqv, scheme_equal };

  static HashTable make(Test test, std::size_t expected_count = 0);

  Test key_test() const { return static_cast<Test>(number(Field::test)); }
  std::size_t count() const;
  std::optional<Value> find(Value key) const;
  void put(Value key, Value value) const;
  bool remove(Value key) const;  // Whether the key was there.
  void clear() const;

  // Entries have positions, which change only when a new key is put.
  struct Entry {
    std::size_t position;
    Value key;
    Value value;
  };
  std::optional<Entry> first_entry_from(std::size_t position) const;

 private:
  enum class Field {
    test,
    count,
    used,     // The positions given out, with those of removed entries.
    settled,  // The keys before this position were old when they were hashed.
    collections,
    full_collections,  // These two as they stood when the table last caught up.
    pairs,             // A vector of keys and values by turns. A removed key is marker::unbound.
    chains,            // A string that holds a Slot for each position.
    end,
  };

  static constexpr std::uint32_t none = UINT32_MAX;
  struct Slot {
    std::uint32_t first;  // Of the chain for the hashes that end in this slot's number.
    std::uint32_t next;   // These two belong to the entry at this position.
    std::uint32_t hash;
  };
  struct Search {
    std::uint32_t* link;  // Holds the entry's position, or `none`.
    std::uint32_t hash;
  };

  Value& part(Field name) const { return field(static_cast<std::size_t>(name)); }
  std::size_t number(Field name) const {
    return static_cast<std::size_t>(part(name).as<Fixnum>().get());
  }
  void set_number(Field name, std::size_t value) const { part(name) = Fixnum(value); }

  Vector pairs() const { return part(Field::pairs).as<Vector>(); }
  Value& key_at(std::size_t position) const { return pairs().field(2 * position); }
  Value& value_at(std::size_t position) const { return pairs().field(2 * position + 1); }
  std::span<Slot> slots() const;
  std::uint32_t& chain(std::uint32_t hash) const;

  std::optional<Entry> next_entry(std::size_t position) const;
  bool hashes_contents(Value key) const;
  bool same_keys(Value a, Value b) const;
  std::uint32_t hash_of(Value key) const;
  std::uint32_t* follow_chain(Value key, std::uint32_t hash) const;
  Search search(Value key) const;
  void link(std::size_t position, std::uint32_t hash) const;
  void append(Value key, Value value, std::uint32_t hash) const;
  bool catch_up() const;
  void rehash(std::size_t position) const;
  void reset(std::size_t room) const;
  void grow() const;
};

}  // namespace fuda
