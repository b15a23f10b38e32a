#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <random>

#include "gc/objects.h"
#include "gc/symbol.h"
#include "vm/future.h"

namespace fuda {
namespace {

TEST(ValueWord, OnlyFixnumsHaveZeroInTheLowTwoBits) {
  for (const Value value : std::initializer_list<Value>{
           cons(nil(), nil()), nil(), String::make(""), Flonum::make(0.0), Flonum::make(1e300),
           Character(U'a'), constants::false_value, marker::unbound}) {
    EXPECT_NE(value.bits() & 3, 0U);
  }
  EXPECT_EQ(Fixnum(Fixnum::min).get(), Fixnum::min);
  EXPECT_EQ(Fixnum(Fixnum::max).get(), Fixnum::max);
}

TEST(ValueWord, EveryFlonumKeepsItsBits) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 100'000; ++i) {
    const Word bits = random();
    if (std::isnan(std::bit_cast<double>(bits))) continue;
    ASSERT_EQ(std::bit_cast<Word>(Flonum::make(std::bit_cast<double>(bits)).get()), bits);
  }
  for (const double common : {0.0, -0.0, 1.0, -3.25, 1e18, 1e-18}) {
    EXPECT_TRUE(Flonum::make(common).is<SmallFlonum>()) << common;
  }
}

class Counted final : public Pinned {
 public:
  explicit Counted(int& count) : Pinned(Kind::internal), count_(count) { ++count_; }
  ~Counted() override { --count_; }

 private:
  int& count_;
};

TEST(Collector, DeletesAPinnedObjectOnceNothingReachesIt) {
  int count = 0;
  gc::Root holder(cons(make_pinned<Counted>(count)->to_value(), nil()));
  make_pinned<Counted>(count);
  gc::collect(gc::Extent::full);
  EXPECT_EQ(count, 1);
  holder.set(nil());
  gc::collect(gc::Extent::full);
  EXPECT_EQ(count, 0);
}

TEST(Collector, LeavesALargeObjectInPlaceAndFreesItOnceDead) {
  gc::collect(gc::Extent::full);
  const std::size_t before = gc::statistics().used_bytes;
  const Vector vector = Vector::make(gc::large_bytes, cons(Fixnum(1), Fixnum(2)));
  gc::Root holder(vector);
  for (const gc::Extent extent : {gc::Extent::as_needed, gc::Extent::full}) {
    gc::collect(extent);
    ASSERT_EQ(holder.get(), vector);
    EXPECT_EQ(vector.at(0), vector.at(vector.size() - 1));
    EXPECT_EQ(vector.at(0).as<Cons>().cdr(), Fixnum(2));
  }
  EXPECT_GT(gc::statistics().used_bytes, before + gc::large_bytes);
  holder.set(nil());
  gc::collect(gc::Extent::full);
  EXPECT_LT(gc::statistics().used_bytes, before + gc::large_bytes);
}

Future future_of(Value value) {
  const Future future = Future::make(nil());
  future.set(Future::value_field, value);
  if (value.is<Future>()) future.set(Future::chain_field, Fixnum(1));
  return future;
}

TEST(Collector, ReplacesADeterminedFutureByItsValue) {
  const Cons list = cons(Fixnum(1), nil());
  const Value items[] = {list,
                         future_of(list),
                         future_of(Fixnum(7)),
                         future_of(Symbol::make(String::make("only here"))),
                         Future::make(nil()),
                         future_of(future_of(list))};
  const gc::Root holder(Vector::of(items));
  gc::collect(gc::Extent::full);
  const auto after = holder.get().as<Vector>();
  EXPECT_EQ(after.at(1), after.at(0));
  EXPECT_EQ(after.at(2), Fixnum(7));
  EXPECT_EQ(after.at(3).as<Symbol>().name().view(), "only here");
  EXPECT_EQ(after.at(4).as<Future>().value(), marker::unbound);
  EXPECT_EQ(followed(after.at(5)), after.at(0));
}

TEST(Collector, RefusesAnObjectBeyondTheLimit) {
  EXPECT_THROW(Vector::make(std::size_t{1} << 40, nil()), gc::HeapExhausted);
  EXPECT_THROW(Vector::make(std::numeric_limits<std::size_t>::max(), nil()), gc::HeapExhausted);
}

}  // namespace
}  // namespace fuda
