// The value word. This folder holds the word, the object layouts, the heap and the collector; it
// includes only arch/, and it is the only place that looks at a value's bits.
//
// The one rule for callers: allocation never collects. Objects move only at a safepoint of the
// interpreter, so C++ code may hold plain values for as long as it does not return there. A value
// that must outlive that lives in a Root or in a Pinned object (gc/heap.h, gc/pinned.h).

#pragma once

#include <bit>
#include <concepts>
#include <cstdint>

namespace fuda {

using Word = std::uint64_t;

// The low three bits of a value. Fixnums own 0 and 4, since SPARC's tagged add tests two bits.
// Objects are aligned to 16 bytes, so reading one through the wrong tag is a misaligned access.
enum class Tag : unsigned {
  cons = 1,
  symbol = 2,
  object = 3,  // Its header says which kind.
  procedure = 5,
  flonum = 6,
  immediate = 7,
};

inline constexpr Word tag_mask = 7;

// Any Lisp object. `==` is `eq`. Each type is a one-word subclass with a static `test`.
class Value {
 public:
  constexpr Value() = default;  // The fixnum 0.

  static constexpr Value from_bits(Word bits) {
    Value value;
    value.bits_ = bits;
    return value;
  }
  static Value from_address(const void* address, Tag tag) {
    return from_bits(reinterpret_cast<Word>(address) + static_cast<Word>(tag));
  }

  constexpr Word bits() const { return bits_; }
  constexpr bool has_tag(Tag tag) const {
    return ((bits_ - static_cast<Word>(tag)) & tag_mask) == 0;
  }
  constexpr bool is_pointer() const { return (pointer_tags >> (bits_ & tag_mask) & 1) != 0; }
  // Of the object that a pointer value stands for.
  constexpr Word address() const { return bits_ & ~tag_mask; }

  template <class T>
  constexpr bool is() const {
    return T::test(*this);
  }
  // The caller has checked the type.
  template <class T>
  constexpr T as() const {
    return std::bit_cast<T>(bits_);
  }

  friend constexpr bool operator==(const Value&, const Value&) = default;

 protected:
  template <class Layout>
  Layout* untagged(Tag tag) const {
    return reinterpret_cast<Layout*>(bits_ - static_cast<Word>(tag));
  }

 private:
  static constexpr unsigned pointer_tags = 1U << 1 | 1U << 2 | 1U << 3 | 1U << 5;

  Word bits_ = 0;
};

// Markers that the VM uses among values, and that no program gets hold of.
namespace marker {
constexpr Value make(Word number) {
  return Value::from_bits(number << 8 | static_cast<Word>(Tag::immediate));
}
// The value of a variable that has none, and the definition of a name that has none.
inline constexpr Value unbound = make(0);
// What a builtin returns when it has sent the process elsewhere, as `throw` does.
inline constexpr Value transferred = make(1);
// The definitions of the special forms are numbered from here.
inline constexpr Word first_special_form = 16;
constexpr bool test(Value value) { return (value.bits() & 0xff) == make(0).bits(); }
constexpr Word number(Value marker) { return marker.bits() >> 8; }
}  // namespace marker

// PaiLisp's constants. Its empty list is nil.
namespace constants {
constexpr Value make(Word number) { return Value::from_bits(number << 8 | 0x17); }
inline constexpr Value false_value = make(0);
inline constexpr Value true_value = make(1);
inline constexpr Value unspecified = make(2);
inline constexpr Value end_of_file = make(3);
constexpr Value truth(bool condition) { return make(condition ? 1 : 0); }
}  // namespace constants

// A Unicode scalar value.
class Character : public Value {
 public:
  static constexpr const char* description = "a character";
  static constexpr bool test(Value value) { return (value.bits() & 0xff) == signature; }

  explicit constexpr Character(char32_t code) : Value(from_bits(Word{code} << 8 | signature)) {}
  constexpr char32_t get() const { return static_cast<char32_t>(bits() >> 8); }

 private:
  static constexpr Word signature = 0x0f;
};

// A 62-bit integer.
class Fixnum : public Value {
 public:
  static constexpr const char* description = "a fixnum";
  static constexpr std::int64_t max = (std::int64_t{1} << 61) - 1;
  static constexpr std::int64_t min = -max - 1;

  static constexpr bool test(Value value) { return (value.bits() & 3) == 0; }
  static constexpr bool both(Value a, Value b) { return ((a.bits() | b.bits()) & 3) == 0; }
  static constexpr bool fits(std::int64_t number) { return number >= min && number <= max; }

  // A number that does not fit wraps around.
  template <std::integral Integer>
  constexpr Fixnum(Integer number)  // NOLINT(google-explicit-constructor)
      : Value(from_bits(static_cast<Word>(number) << 2)) {}

  constexpr std::int64_t get() const { return scaled() >> 2; }

  // Four times the number. Sums, differences and order carry over, so arithmetic needs no shifts.
  constexpr std::int64_t scaled() const { return static_cast<std::int64_t>(bits()); }
  static constexpr Fixnum from_scaled(std::int64_t scaled) {
    return from_bits(static_cast<Word>(scaled)).as<Fixnum>();
  }

  // Carries the address of an aligned C++ object, which the collector then leaves alone.
  static Fixnum from_pointer(const void* pointer) {
    return from_bits(reinterpret_cast<Word>(pointer)).as<Fixnum>();
  }
  template <class T>
  const T* to_pointer() const {
    return reinterpret_cast<const T*>(bits());
  }
};

// A double kept in the word itself. Adding one to the exponent's top five bits leaves three of them
// zero for magnitudes from 2^-63 to 2^65, and for zero; a rotation makes those three the tag.
class SmallFlonum : public Value {
 public:
  static constexpr bool test(Value value) { return value.has_tag(Tag::flonum); }

  // The result passes `test` exactly when the number fits.
  static constexpr Value encode(double number) {
    return from_bits(std::rotl(std::bit_cast<Word>(number) + bias, 5));
  }
  constexpr double get() const { return std::bit_cast<double>(std::rotr(bits(), 5) - bias); }

 private:
  static constexpr Word bias = (Word{1} << 58) + (static_cast<Word>(Tag::flonum) << 59);
};

}  // namespace fuda
