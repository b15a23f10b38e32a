// The tables that go by address, hash tables and that of references, while their keys move.

#include "vm/hash_table.h"

#include <gtest/gtest.h>

#include <map>
#include <random>

#include "gc/symbol.h"
#include "vm/identity.h"

namespace fuda {
namespace {

Value new_key(std::size_t number) {
  switch (number % 4) {
    case 0: return cons(Fixnum(number), nil());
    case 1: return String::make(std::to_string(number));
    case 2: return Vector::make(1, Fixnum(number));
    default: return Fixnum(number);
  }
}

void compare_with_a_map(HashTable::Test test) {
  constexpr std::size_t key_count = 500;
  const gc::Root table(HashTable::make(test));
  const gc::Root keys(Vector::make(key_count, nil()));
  std::map<std::size_t, Value> model;
  std::mt19937 random(1991);
  for (int step = 0; step < 40000; ++step) {
    if (random() % 50 == 0)
      gc::collect(random() % 20 == 0 ? gc::Extent::full : gc::Extent::as_needed);
    const auto actual = table.get().as<HashTable>();
    const std::size_t number = random() % key_count;
    const bool present = model.contains(number);
    if (!present || test == HashTable::Test::equal) {
      keys.get().as<Vector>().set(number, new_key(number));
    }
    const Value key = keys.get().as<Vector>().at(number);
    switch (random() % 3) {
      case 0: actual.put(key, model[number] = Fixnum(step)); break;
      case 1: ASSERT_EQ(actual.remove(key), model.erase(number) == 1); break;
      default: ASSERT_TRUE(present ? actual.find(key) == model[number] : !actual.find(key));
    }
    ASSERT_EQ(actual.count(), model.size());
  }
}

TEST(HashTable, KeepsEqKeysAcrossCollections) { compare_with_a_map(HashTable::Test::eq); }
TEST(HashTable, KeepsEqualKeysAcrossCollections) { compare_with_a_map(HashTable::Test::equal); }

TEST(HashTable, AnImpossibleSizeIsRefused) {
  EXPECT_THROW(HashTable::make(HashTable::Test::eq, Fixnum::max), gc::HeapExhausted);
}

TEST(References, StayUniqueAcrossCollections) {
  const gc::Root vector(Vector::make(3, nil()));
  const gc::Root kept(reference_to(vector.get().as<Vector>(), 1));
  for (const auto extent : {gc::Extent::as_needed, gc::Extent::as_needed, gc::Extent::full,
                            gc::Extent::as_needed, gc::Extent::full}) {
    EXPECT_EQ(reference_to(vector.get().as<Vector>(), 2).index(), 2U);
    gc::collect(extent);
    EXPECT_TRUE(reference_to(vector.get().as<Vector>(), 1) == kept.get());
    EXPECT_TRUE(reference_to(vector.get().as<Vector>(), 2).vector() == vector.get());
  }
}

}  // namespace
}  // namespace fuda
