#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <random>
#include <vector>

#include "gc/objects.h"
#include "gc/symbol.h"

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

// Each node is a cons of its number and a vector of its edges, which change between collections.
TEST(Collector, KeepsARandomGraphThatIsChangedBetweenCollections) {
  constexpr std::size_t size = 2000;
  constexpr std::size_t degree = 3;
  std::mt19937 random(1);
  const gc::Root nodes(Vector::make(size, nil()));
  const auto node = [&nodes](std::size_t i) { return nodes.get().as<Vector>().at(i).as<Cons>(); };
  std::vector<std::array<std::size_t, degree>> edges(size);
  for (std::size_t i = 0; i < size; ++i) {
    nodes.get().as<Vector>().set(i, cons(Fixnum(i), Vector::make(degree, nil())));
  }
  for (int round = 0; round < 12; ++round) {
    for (std::size_t i = 0; i < size * degree; ++i) {
      if (round > 0 && random() % 4 != 0) continue;
      const std::size_t to = edges[i / degree][i % degree] = random() % size;
      node(i / degree).cdr().as<Vector>().set(i % degree, cons(node(to), String::make("edge")));
    }
    gc::collect(round % 4 == 3 ? gc::Extent::full : gc::Extent::as_needed);
    for (std::size_t i = 0; i < size * degree; ++i) {
      const Cons edge = node(i / degree).cdr().as<Vector>().at(i % degree).as<Cons>();
      ASSERT_EQ(edge.car(), node(edges[i / degree][i % degree]));
      ASSERT_EQ(edge.cdr().as<String>().view(), "edge");
    }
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

TEST(Collector, RefusesAnObjectBeyondTheLimit) {
  EXPECT_THROW(Vector::make(std::size_t{1} << 40, nil()), gc::HeapExhausted);
  EXPECT_THROW(Vector::make(std::numeric_limits<std::size_t>::max(), nil()), gc::HeapExhausted);
}

}  // namespace
}  // namespace fuda
