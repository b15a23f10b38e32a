#include "vm/equality.h"

#include <bit>
#include <cmath>
#include <utility>

#include "gc/symbol.h"
#include "vm/deferred.h"
#include "vm/error.h"
#include "vm/identity.h"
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

class Comparison {
 public:
  bool run(Value a, Value b) {
    const auto walk_both = [this](auto both) {
      return walk(both.first, both.second, deepest_recursion);
    };
    if (match(a, b, deepest_recursion) && deferred_.all_pass(walk_both)) return true;
    remainder_.await<equal>(deferred_);
    return false;
  }

 private:
  [[gnu::always_inline]] bool match(Value a, Value b, int depth_left) {
    return lead_to_conses(a, b) ? walk(a.as<Cons>(), b.as<Cons>(), depth_left) : atoms_match(a, b);
  }

  bool walk(Cons a, Cons b, int depth_left) {
    if (depth_left == 0) [[unlikely]] {
      deferred_.add({a, b});
      return true;
    }
    for (;;) {
      check_interrupt();
      if (const Value x = a.car(), y = b.car(); x != y && !match(x, y, depth_left - 1)) {
        return remainder_.add(a.cdr(), b.cdr());
      }
      Value x = a.cdr();
      Value y = b.cdr();
      if (x == y) return true;
      if (!lead_to_conses(x, y)) return atoms_match(x, y);
      a = x.as<Cons>();
      b = y.as<Cons>();
    }
  }

  bool atoms_match(Value a, Value b) {
    if (a == b) return true;
    if (remainder_.stops_at(a, b) || is_only_equal_to_itself(a)) return false;
    if (!a.is<Vector>()) return same_contents(a, b) || eql(a, b);
    return b.is<Vector>() && vectors_match(a.as<Vector>(), b.as<Vector>());
  }

  bool vectors_match(Vector a, Vector b) {
    if (a.size() != b.size()) return false;
    for (std::size_t i = 0; i < a.size(); ++i) {
      const Value x = followed(a.at(i));
      const Value y = followed(b.at(i));
      if (x == y) continue;
      if (!x.is<Future>() && !y.is<Future>()) return false;
      // Elements are compared by `eq`, so what is left is a vector for each.
      remainder_.stop_before(x, y);
      for (; i < a.size(); ++i) remainder_.add(Vector::make(1, a.at(i)), Vector::make(1, b.at(i)));
      return false;
    }
    return true;
  }

  Deferred<std::pair<Cons, Cons>> deferred_;
  Remainder remainder_;
};

class Hasher {
 public:
  Hasher(HashSymbols symbols, HashVectors vectors) : symbols_(symbols), vectors_(vectors) {}
  std::uint64_t result() const { return hash_; }

  void add(Value value, int depth_left) {
    for (; (value = touched(value)).is<Cons>(); value = value.as<Cons>().cdr()) {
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
        mix(shallow_hash(touched(element)));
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
    if (value.is<Cons>()) return 0;
    return gc::is_movable(value) ? serial_number(value) : value.bits();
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
  return may_equal_another(a, b) && Comparison().run(a, b);
}

std::uint64_t hash_contents(Value value, HashSymbols symbols, HashVectors vectors) {
  Hasher hasher(symbols, vectors);
  hasher.add(value, deepest_recursion);
  return hasher.result();
}

}  // namespace fuda
