#include "vm/equality.h"

#include <bit>
#include <cmath>
#include <utility>

#include "gc/symbol.h"
#include "vm/deferred.h"
#include "vm/error.h"
#include "vm/number/types.h"
#include "vm/symbols.h"

namespace fuda {
namespace {

// A string of either dialect, or a bytevector.
class ByteSequence : public Object {
 public:
  static bool test(Value value) {
    if (!value.is<Object>()) return false;
    const Kind kind = value.as<Object>().kind();
    return kind == Kind::string || kind == Kind::text || kind == Kind::bytevector;
  }
  std::string_view view() const { return {body<char>(), header().length()}; }
};

// A ratio or a complex number.
class TwoPartNumber : public Tuple<Kind::ratio> {
 public:
  static bool test(Value value) { return value.is<Ratio>() || value.is<Complex>(); }
};

// The two are not `eq`, and not both conses.
bool equal_atoms(Value a, Value b) {
  if (a.is<Vector>()) {
    return b.is<Vector>() &&
           std::ranges::equal(a.as<Vector>().elements(), b.as<Vector>().elements());
  }
  return same_contents(a, b) || eql(a, b);
}

class Comparison {
 public:
  bool run(Cons a, Cons b) {
    const auto walk_both = [this](auto both) {
      return walk(both.first, both.second, deepest_recursion);
    };
    return walk(a, b, deepest_recursion) && deferred_.all_pass(walk_both);
  }

 private:
  static bool both_conses(Value a, Value b) { return a.is<Cons>() && b.is<Cons>(); }

  bool walk(Cons a, Cons b, int depth_left) {
    if (depth_left == 0) [[unlikely]] {
      deferred_.add({a, b});
      return true;
    }
    for (;;) {
      check_interrupt();
      if (const Value x = a.car(), y = b.car(); x != y) {
        const bool same = both_conses(x, y) ? walk(x.as<Cons>(), y.as<Cons>(), depth_left - 1)
                                            : !is_only_equal_to_itself(x) && equal_atoms(x, y);
        if (!same) return false;
      }
      const Value x = a.cdr();
      const Value y = b.cdr();
      if (x == y) return true;
      if (!both_conses(x, y)) return equal_atoms(x, y);
      a = x.as<Cons>();
      b = y.as<Cons>();
    }
  }

  Deferred<std::pair<Cons, Cons>> deferred_;
};

class Hasher {
 public:
  Hasher(HashSymbols symbols, HashVectors vectors) : symbols_(symbols), vectors_(vectors) {}
  std::uint64_t result() const { return hash_; }

  void add(Value value, int depth_left) {
    for (; value.is<Cons>(); value = value.as<Cons>().cdr()) {
      if (depth_left == 0 || !take_part()) return;
      mix(1);  // Tells (a (b)) from ((a) b).
      add(value.as<Cons>().car(), depth_left - 1);
    }
    mix(shallow_hash(value));
    if (!value.is<Vector>()) return;
    for (const Value element : value.as<Vector>().elements()) {
      if (!take_part()) return;
      if (vectors_ == HashVectors::deep && depth_left > 0) {
        add(element, depth_left - 1);
      } else {
        mix(shallow_hash(element));
      }
    }
  }

 private:
  void mix(std::uint64_t word) { hash_ = scramble(hash_ + word); }
  bool take_part() { return parts_++ < most_parts; }

  std::uint64_t shallow_hash(Value value) const {
    if (value.is<Fixnum>()) return value.bits();
    if (value.is<Symbol>()) {
      if (symbols_ == HashSymbols::by_identity) return value.bits();
      return hash_bytes(value.as<Symbol>().name().view());
    }
    if (value.is<ByteSequence>()) return hash_bytes(value.as<ByteSequence>().view());
    if (value.is<Flonum>()) {
      // Adding zero turns -0.0, which is equal to 0.0, into it.
      const double number = value.as<Flonum>().get() + 0.0;
      return std::isnan(number) ? 1 : std::bit_cast<Word>(number);
    }
    if (value.is<TwoPartNumber>()) {
      const auto parts = value.as<TwoPartNumber>();
      return scramble(shallow_hash(parts.at(0))) + shallow_hash(parts.at(1));
    }
    if (value.is<Bignum>()) {
      std::uint64_t hash = value.as<Bignum>().is_negative() ? 1 : 2;
      for (const Bignum::Limb limb : value.as<Bignum>().limbs()) hash = scramble(hash) + limb;
      return hash;
    }
    if (value.is<Vector>()) return value.as<Vector>().size();
    if (value.is<Reference>()) return value.as<Reference>().index();
    return gc::is_movable(value) ? 0 : value.bits();
  }

  static constexpr std::size_t most_parts = 4096;

  HashSymbols symbols_;
  HashVectors vectors_;
  std::size_t parts_ = 0;
  std::uint64_t hash_ = 0;
};

}  // namespace

bool same_contents(Value a, Value b) {
  return a.is<ByteSequence>() && b.is<Object>() && a.as<Object>().kind() == b.as<Object>().kind() &&
         a.as<ByteSequence>().view() == b.as<ByteSequence>().view();
}

bool eql(Value a, Value b) {
  if (a == b) return true;
  if (a.is<Flonum>()) return b.is<Flonum>() && a.as<Flonum>().get() == b.as<Flonum>().get();
  if (a.is<TwoPartNumber>()) {
    return b.is<Object>() && a.as<Object>().kind() == b.as<Object>().kind() &&
           std::ranges::equal(a.as<TwoPartNumber>().elements(), b.as<TwoPartNumber>().elements(),
                              eql);
  }
  return a.is<Bignum>() && b.is<Bignum>() &&
         std::is_eq(integers::compare(a.as<Bignum>(), b.as<Bignum>()));
}

bool equal(Value a, Value b) {
  if (a == b) return true;
  if (a.is<Cons>()) return b.is<Cons>() && Comparison().run(a.as<Cons>(), b.as<Cons>());
  return !is_only_equal_to_itself(a) && equal_atoms(a, b);
}

std::uint64_t hash_contents(Value value, HashSymbols symbols, HashVectors vectors) {
  Hasher hasher(symbols, vectors);
  hasher.add(value, deepest_recursion);
  return hasher.result();
}

}  // namespace fuda
