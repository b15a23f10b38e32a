// A random graph of objects has the same shape and contents after each collection.

#include <gtest/gtest.h>

#include <atomic>
#include <latch>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "gc/cores.h"
#include "gc/objects.h"
#include "gc/symbol.h"

namespace fuda {
namespace {

// The graph is kept twice: on the heap, and as a model that the collector never sees. Only a few
// nodes are roots, and `check` finds the others again by walking both.
class RandomGraph {
 public:
  explicit RandomGraph(unsigned seed) : random_(seed), roots_(Vector::make(root_count, nil())) {
    nodes_.push_back({Shape::vector, std::vector<std::size_t>(root_count, 1), "", roots_.get()});
    nodes_.push_back({Shape::immediate, {}, "", nil()});
    live_ = {0, 1};
  }

  // Adds nodes that point to old and new ones, and makes old ones point to them.
  void change(std::size_t additions) {
    const std::size_t old_count = live_.size();
    for (std::size_t i = 0; i < additions; ++i) add_node();
    for (std::size_t i = 0; i < additions / 4; ++i) {
      Node& node = nodes_[i % 64 == 0 ? 0 : live_[below(i % 2 == 0 ? old_count : live_.size())]];
      if (!node.edges.empty()) link(node, below(node.edges.size()), any_node());
    }
  }

  void check() {
    std::vector<bool> is_seen(nodes_.size());
    is_seen[0] = true;
    nodes_[0].value = roots_.get();
    live_ = {0};
    for (std::size_t next = 0; next < live_.size(); ++next) {
      const Node& node = nodes_[live_[next]];
      ASSERT_TRUE(has_own_contents(node)) << "node " << live_[next];
      for (std::size_t i = 0; i < node.edges.size(); ++i) {
        Node& target = nodes_[node.edges[i]];
        if (is_seen[node.edges[i]] || target.shape == Shape::immediate) {
          ASSERT_EQ(field(node, i), target.value) << "edge " << i << " of node " << live_[next];
          continue;
        }
        is_seen[node.edges[i]] = true;
        target.value = field(node, i);
        live_.push_back(node.edges[i]);
      }
    }
  }

  std::size_t live_count() const { return live_.size(); }

 private:
  enum class Shape { immediate, cons, vector, symbol, string };
  struct Node {
    Shape shape;
    std::vector<std::size_t> edges;
    std::string text;
    Value value;  // Stale between a collection and `check`.
  };
  static constexpr std::size_t root_count = 1000;

  std::size_t below(std::size_t limit) { return random_() % limit; }

  // Often the newest, which makes long chains.
  std::size_t any_node() { return below(2) == 0 ? live_.back() : live_[below(live_.size())]; }

  // In words. Some objects are too large for a chunk, and a few are large ones.
  std::size_t any_size() {
    if (below(20'000) == 0) return gc::large_bytes / sizeof(Value) + below(2);
    return below(below(200) == 0 ? 600 : 8);
  }

  Node any_empty_node() {
    const std::size_t choice = below(20);
    if (choice < 11) return {Shape::cons, {1, 1}, "", cons(nil(), nil())};
    if (choice < 16) {
      const std::size_t size = any_size();
      return {Shape::vector, std::vector<std::size_t>(size, 1), "", Vector::make(size, nil())};
    }
    if (choice == 16) return {Shape::symbol, {1}, "", Symbol::make(String::make("node"))};
    // A fixnum, or the bytes of a string, may look like an address.
    const Word address = cons(nil(), nil()).bits();
    if (choice == 17) return {Shape::immediate, {}, "", Value::from_bits(address - 1)};
    const std::vector<Word> words(any_size() + 1, address);
    const std::string text(reinterpret_cast<const char*>(words.data()),
                           words.size() * sizeof(Word) - below(sizeof(Word) + 1));
    return {Shape::string, {}, text, String::make(text)};
  }

  void add_node() {
    Node node = any_empty_node();
    for (std::size_t i = 0; i < node.edges.size(); ++i) link(node, i, any_node());
    live_.push_back(nodes_.size());
    nodes_.push_back(std::move(node));
  }

  static Value& field(const Node& node, std::size_t index) {
    if (node.shape == Shape::vector) return node.value.as<Vector>().field(index);
    if (node.shape == Shape::symbol) return node.value.as<Symbol>()->plist;
    return index == 0 ? node.value.as<Cons>().fields().car : node.value.as<Cons>().fields().cdr;
  }

  void link(Node& node, std::size_t index, std::size_t target) {
    node.edges[index] = target;
    gc::store(field(node, index), nodes_[target].value);
  }

  static bool has_own_contents(const Node& node) {
    const Value value = node.value;
    if (gc::is_young(value)) return false;
    switch (node.shape) {
      case Shape::vector:
        return value.is<Vector>() && value.as<Vector>().size() == node.edges.size();
      case Shape::symbol: return value.is<Symbol>() && value.as<Symbol>().name().view() == "node";
      case Shape::string: return value.is<String>() && value.as<String>().view() == node.text;
      default: return value.is<Cons>();
    }
  }

  std::mt19937 random_;
  gc::Root roots_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> live_;
};

// Threads that offer their help for as long as this exists.
class Helpers {
 public:
  explicit Helpers(int count) : started_(count) {
    is_multithreaded = true;
    for (int i = 0; i < count; ++i) {
      threads_.emplace_back([this](const std::stop_token& token) {
        const gc::Mutator mutator;
        started_.count_down();
        while (!token.stop_requested()) {
          if (!gc::help()) std::this_thread::sleep_for(std::chrono::microseconds(50));
        }
      });
    }
    started_.wait();
  }

 private:
  std::latch started_;
  std::vector<std::jthread> threads_;
};

void change_and_collect(unsigned seed, std::size_t additions) {
  SCOPED_TRACE("seed " + std::to_string(seed));
  RandomGraph graph(seed);
  for (int round = 0; round < 6; ++round) {
    graph.change(additions);
    gc::collect(round % 3 == 2 ? gc::Extent::full : gc::Extent::as_needed);
    ASSERT_NO_FATAL_FAILURE(graph.check());
  }
  EXPECT_GT(graph.live_count(), additions);
}

TEST(HeapGraph, IsTheSameAfterCollectionsByOneThread) {
  for (unsigned seed = 1; seed <= 5; ++seed) change_and_collect(seed, 400 * seed * seed);
}

TEST(HeapGraph, IsTheSameAfterCollectionsBySeveralThreads) {
  if (usable_cores() < 2) GTEST_SKIP() << "one core collects alone";
  const Helpers helpers(3);
  // A helper comes only if the system happens to run it in time.
  const std::uint64_t wanted = gc::counts().parallel_collections + 4;
  for (unsigned seed = 1; seed <= 100 && gc::counts().parallel_collections < wanted; ++seed) {
    ASSERT_NO_FATAL_FAILURE(change_and_collect(seed, 50'000));
  }
  EXPECT_GE(gc::counts().parallel_collections, wanted);
}

}  // namespace
}  // namespace fuda
