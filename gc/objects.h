// The types of Lisp data, each a one-word subclass of Value.

#pragma once

#include <algorithm>
#include <cstring>
#include <initializer_list>
#include <span>
#include <string_view>

#include "gc/heap.h"
#include "gc/layout.h"
#include "gc/pinned.h"
#include "gc/value.h"

namespace fuda {

// Zero once any cons has been altered. Whoever caches something made from a list sets it to a
// fresh number, and need not look at the list again while that number stands.
inline constinit Word unaltered_since = 0;

// Set whenever this thread alters a cons.
inline constinit thread_local bool has_altered_list = false;

class Cons : public Value {
 public:
  static constexpr const char* description = "a cons";
  static constexpr Tag tag = Tag::cons;
  static constexpr bool test(Value value) { return value.has_tag(tag); }

  static Cons place(void* memory, Value car, Value cdr) {
    new (memory) Fields{car, cdr};
    return from_address(memory, tag).as<Cons>();
  }

  Value car() const { return load_shared(fields().car); }
  Value cdr() const { return load_shared(fields().cdr); }
  void set_car(Value value) const { alter(fields().car, value); }
  void set_cdr(Value value) const { alter(fields().cdr, value); }

  // Only for a cons made since the last safepoint.
  void init_car(Value value) const { fields().car = value; }
  void init_cdr(Value value) const { fields().cdr = value; }

  struct Fields {
    Value car;
    Value cdr;
  };
  Fields& fields() const { return *untagged<Fields>(tag); }

  static void note_alteration() {
    has_altered_list = true;
    if (load_shared(unaltered_since) != 0) [[unlikely]] {
      store_shared(unaltered_since, 0);
    }
  }

 private:
  static void alter(Value& field, Value value) {
    note_alteration();
    gc::store(field, value);
  }
};

inline Cons cons(Value car, Value cdr) { return Cons::place(gc::allocate(cons_bytes), car, cdr); }

// Anything with a header.
class Object : public Value {
 public:
  static constexpr Tag tag = Tag::object;
  static constexpr bool test(Value value) { return value.has_tag(tag); }

  Kind kind() const { return header().kind(); }

 protected:
  // The body is left for the caller to fill.
  static Object allocate(Kind kind, std::size_t length) {
    if (length > Header::max_length) throw gc::HeapExhausted();
    return from_address(gc::allocate_object(Header(kind, length)), tag).as<Object>();
  }
  Header& header() const { return *untagged<Header>(tag); }
  template <class Element>
  Element* body() const {
    return reinterpret_cast<Element*>(&header() + 1);
  }
};

template <Kind K>
class ObjectOf : public Object {
 public:
  static bool test(Value value) { return Object::test(value) && test_header(value.as<Object>()); }
  static bool test_header(Object object) { return object.kind() == K; }
};

// An object whose body is values. Subclass it, with a Kind of its own, for a new type.
template <Kind K>
class Tuple : public ObjectOf<K> {
 public:
  std::size_t size() const { return this->header().length(); }
  Value at(std::size_t index) const { return load_shared(field(index)); }
  void set(std::size_t index, Value value) const { gc::store(field(index), value); }
  std::span<const Value> elements() const { return {&field(0), size()}; }
  Value& field(std::size_t index) const { return this->template body<Value>()[index]; }

 protected:
  static Value filled(std::size_t size, Value filler) {
    const auto tuple = Object::allocate(K, size).template as<Tuple>();
    std::fill_n(&tuple.field(0), size, filler);
    return tuple;
  }
  static Value holding(std::span<const Value> elements) {
    const auto tuple = Object::allocate(K, elements.size()).template as<Tuple>();
    std::copy(elements.begin(), elements.end(), &tuple.field(0));
    return tuple;
  }
};

class Vector : public Tuple<Kind::vector> {
 public:
  static constexpr const char* description = "a vector";
  static Vector make(std::size_t size, Value filler) { return filled(size, filler).as<Vector>(); }
  static Vector of(std::span<const Value> elements) { return holding(elements).as<Vector>(); }
};

// A function together with the values that it has captured. It has the tag of a procedure.
class Closure : public Value {
 public:
  static constexpr Tag tag = Tag::procedure;
  static bool test(Value value) {
    return value.has_tag(tag) && value.as<Closure>().header().kind() == Kind::closure;
  }

  static constexpr std::size_t bytes(std::size_t count) {
    return Header(Kind::closure, count + 1).bytes();
  }
  static Closure place(void* memory, Value function, const Value* captured, std::size_t count) {
    const auto closure =
        from_address(new (memory) Header(Kind::closure, count + 1), tag).as<Closure>();
    closure.fields()[0] = function;
    for (std::size_t i = 0; i < count; ++i) closure.captured(i) = captured[i];
    return closure;
  }

  Value function() const { return fields()[0]; }
  Value& captured(std::size_t index) const { return fields()[index + 1]; }

 private:
  Header& header() const { return *untagged<Header>(tag); }
  Value* fields() const { return reinterpret_cast<Value*>(&header() + 1); }
};

// Stands for one element of a vector.
class Reference : public Tuple<Kind::reference> {
 public:
  static constexpr const char* description = "a reference";
  static Reference make(Vector vector, std::size_t index) {
    const Value fields[] = {vector, Fixnum(index)};
    return holding(fields).as<Reference>();
  }
  Vector vector() const { return at(0).as<Vector>(); }
  std::size_t index() const { return static_cast<std::size_t>(at(1).as<Fixnum>().get()); }
};

// A mutable string of bytes, with no terminator.
class String : public ObjectOf<Kind::string> {
 public:
  static constexpr const char* description = "a string";

  static String uninitialized(std::size_t size) {
    return allocate(Kind::string, size).as<String>();
  }
  static String make(std::string_view text) {
    const String string = uninitialized(text.size());
    std::copy(text.begin(), text.end(), string.data());
    return string;
  }

  std::size_t size() const { return header().length(); }
  char* data() const { return body<char>(); }
  std::string_view view() const { return {data(), size()}; }
  unsigned char at(std::size_t index) const { return body<unsigned char>()[index]; }
};

// A double: in the word if it fits there, otherwise on the heap.
class Flonum : public Object {
 public:
  static constexpr const char* description = "a flonum";
  static bool test(Value value) {
    return value.is<SmallFlonum>() || value.is<ObjectOf<Kind::flonum>>();
  }

  static Flonum make(double number) {
    const Value small = SmallFlonum::encode(number);
    if (small.is<SmallFlonum>()) [[likely]] {
      return small.as<Flonum>();
    }
    const auto boxed = allocate(Kind::flonum, sizeof number).as<Flonum>();
    *boxed.body<double>() = number;
    return boxed;
  }

  double get() const { return is<SmallFlonum>() ? as<SmallFlonum>().get() : *body<double>(); }
};

// An integer too large for a fixnum: a sign, and limbs with the least significant first. The last
// limb is not zero.
class Bignum : public Object {
 public:
  using Limb = std::uint64_t;
  static constexpr const char* description = "a bignum";
  static bool test(Value value) { return Object::test(value) && test_header(value.as<Object>()); }
  static bool test_header(Object object) {
    return object.kind() == Kind::positive_bignum || object.kind() == Kind::negative_bignum;
  }

  static Bignum uninitialized(std::size_t limbs) {
    if (limbs > Header::max_length) throw gc::HeapExhausted();
    return allocate(Kind::positive_bignum, limbs * sizeof(Limb)).as<Bignum>();
  }
  // Gives a new bignum its sign, and drops the limbs that the result did not need.
  void finish(bool negative, std::size_t limbs) const {
    header() =
        Header(negative ? Kind::negative_bignum : Kind::positive_bignum, limbs * sizeof(Limb));
  }

  bool is_negative() const { return kind() == Kind::negative_bignum; }
  std::span<Limb> limbs() const { return {body<Limb>(), header().length() / sizeof(Limb)}; }
};

// The value that stands for a Pinned object of class `Record`.
template <class Record, Kind K>
class Handle : public ObjectOf<K> {
 public:
  Record* get() const { return static_cast<Record*>(Pinned::from_value(*this, Tag::object)); }
  Record* operator->() const { return get(); }
};

}  // namespace fuda
