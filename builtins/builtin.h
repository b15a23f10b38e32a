// The primitives, one file for each topic. They may include vm/, gc/ and arch/.
//
// A builtin is one declaration, at namespace scope:
//
//   BUILTIN("vector-length", "(vector-length vector)", "The number of elements of vector.",
//           [](Vector vector) -> Fixnum { return vector.size(); });
//
// The parameters give its arity and its type checks. Each is a Value; or a type with a static
// `test` and a `description`, such as Cons or Fixnum; or a std::optional of one, after the required
// ones; or, last, Rest. It returns a Value, or a bool for t and nil, or nothing for nil.
//
// No argument is a future: each is touched before the types are checked. The exceptions are the
// parameters declared Untouched or UntouchedRest. A value taken out of a list or a vector may be a
// future, so look at it through `touched` or `expect`, before changing anything (vm/needs.h).
//
// A builtin never calls Lisp code and nothing moves while it runs, so it needs no roots. A function
// that does call Lisp code belongs in lisp/. Errors are raised with `fail` (vm/error.h).

#pragma once

#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "gc/checks.h"
#include "gc/objects.h"
#include "gc/symbol.h"
#include "vm/error.h"
#include "vm/needs.h"
#include "vm/procedure.h"

namespace fuda {

// All the remaining arguments.
using Rest = std::span<const Value>;

// An argument that the builtin only keeps or passes on, and which may therefore stay a future.
class Untouched : public Value {};

// All the remaining arguments, likewise.
struct UntouchedRest : Rest {};

// What the value stands for, as a T, or else err:argument-type.
template <class T>
[[gnu::always_inline]] inline T expect(Value value) {
  if (!value.is<T>()) [[unlikely]] {
    value = touched(value);
    if (!value.is<T>()) wrong_type(value, T::description);
  }
  return value.as<T>();
}

namespace declaration {

template <class T, Checks Mode>
[[gnu::always_inline]] inline void check_argument(Value value) {
  if constexpr (!std::same_as<T, Value> && !std::same_as<T, Untouched>) {
    if (Value culprit; !check_type<T, Mode>(value, culprit)) wrong_type(culprit, T::description);
  }
}

template <class T>
struct Parameter {
  static constexpr bool required = true;
  static constexpr bool is_touched = !std::same_as<T, Untouched>;
  static constexpr bool trappable = Trappable<T>;
  template <Checks Mode>
  static void check(Rest arguments, std::size_t index) {
    check_argument<T, Mode>(arguments.data()[index]);
  }
  static T take(Rest arguments, std::size_t index) { return arguments.data()[index].as<T>(); }
};

template <class T>
struct Parameter<std::optional<T>> {
  static constexpr bool required = false;
  static constexpr bool is_touched = Parameter<T>::is_touched;
  static constexpr bool trappable = Trappable<T>;
  template <Checks Mode>
  static void check(Rest arguments, std::size_t index) {
    if (index < arguments.size()) check_argument<T, Mode>(arguments[index]);
  }
  static std::optional<T> take(Rest arguments, std::size_t index) {
    if (index >= arguments.size()) return std::nullopt;
    return arguments[index].as<T>();
  }
};

template <std::derived_from<Rest> T>
struct Parameter<T> {
  static constexpr bool required = false;
  static constexpr bool is_touched = std::same_as<T, Rest>;
  static constexpr bool trappable = false;
  template <Checks Mode>
  static void check(Rest /*arguments*/, std::size_t /*index*/) {}
  static T take(Rest arguments, std::size_t index) {
    return T{arguments.subspan(std::min(index, arguments.size()))};
  }
};

// A set of arguments. The last bit stands for all the later ones too.
struct Positions {
  constexpr bool has(std::size_t index) const {
    return (bits >> std::min<std::size_t>(index, 63) & 1) != 0;
  }
  std::uint64_t bits;
};

template <class... Parameters>
constexpr Positions touched_positions() {
  std::uint64_t bits = 0;
  [[maybe_unused]] std::uint64_t bit = 1;
  ((bits |= std::same_as<Parameters, Rest>      ? -bit
            : Parameter<Parameters>::is_touched ? bit
                                                : 0,
    bit <<= 1),
   ...);
  return {bits};
}

[[gnu::always_inline]] inline bool has_future(Rest arguments, Positions positions) {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (positions.has(i) && arguments[i].is<Future>()) return true;
  }
  return false;
}

// Calls the entry with the values of those arguments.
Value touch_and_call(const Value* arguments, std::size_t count, Positions positions,
                     Builtin::Entry entry);

// Of several wrong arguments, UtiLisp/C as a rule blames the last.
template <Checks Mode, class First, class... Others>
[[gnu::always_inline]] inline void check_last_first(Rest arguments, std::size_t index) {
  if constexpr (sizeof...(Others) > 0) check_last_first<Mode, Others...>(arguments, index + 1);
  Parameter<First>::template check<Mode>(arguments, index);
}

// What a dialect makes of a bool, and of no result.
struct UtiLispResults {
  static Value truth(bool condition) { return boolean(condition); }
  static Value nothing() { return nil(); }
};

template <class Results, class Body, class Result, class... Parameters>
struct Wrapper {
  // The body has this one caller, and so goes in line in it.
  template <std::size_t... Index>
  static Value run([[maybe_unused]] Rest arguments, std::index_sequence<Index...> /*indices*/) {
    if constexpr (std::is_void_v<Result>) {
      Body{}(Parameter<Parameters>::take(arguments, Index)...);
      return Results::nothing();
    } else if constexpr (std::same_as<Result, bool>) {
      return Results::truth(Body{}(Parameter<Parameters>::take(arguments, Index)...));
    } else {
      return Body{}(Parameter<Parameters>::take(arguments, Index)...);
    }
  }

  template <Checks Mode>
  static Value entry(const Value* arguments, std::size_t count) {
    constexpr Positions positions = touched_positions<Parameters...>();
    if constexpr (positions.bits != 0) {
      if (futures_exist && has_future({arguments, count}, positions)) [[unlikely]] {
        return touch_and_call(arguments, count, positions, entry<Mode>);
      }
    }
    if constexpr (sizeof...(Parameters) > 0) {
      check_last_first<Mode, Parameters...>({arguments, count}, 0);
    }
    return run({arguments, count}, std::index_sequence_for<Parameters...>());
  }

  static constexpr Builtin::Implementation implementation() {
    constexpr bool has_rest = (std::derived_from<Parameters, Rest> || ...);
    constexpr bool trappable = (Parameter<Parameters>::trappable || ...);
    return {{(0U + ... + (Parameter<Parameters>::required ? 1U : 0U)),
             has_rest ? Arity::unlimited : std::uint32_t{sizeof...(Parameters)}},
            entry<(trappable ? Checks::trap : Checks::explicit_test)>,
            entry<Checks::explicit_test>};
  }
};

template <class Results, class Body, class Result, class... Parameters>
constexpr Builtin::Implementation wrap(Result (Body::* /*call*/)(Parameters...) const) {
  return Wrapper<Results, Body, Result, Parameters...>::implementation();
}

}  // namespace declaration

// Makes a builtin's entry points from a lambda that captures nothing, or from a class like one.
template <class Results = declaration::UtiLispResults, class Body>
constexpr Builtin::Implementation implement(Body /*body*/) {
  return declaration::wrap<Results>(&Body::operator());
}

constexpr Builtin::Implementation as_expander(Builtin::Implementation implementation) {
  implementation.is_expander = true;
  return implementation;
}

}  // namespace fuda

#define FUDA_JOIN_TOKENS(a, b) a##b
#define FUDA_JOIN(a, b) FUDA_JOIN_TOKENS(a, b)

#define BUILTIN(name, usage, help, ...)                                      \
  static ::fuda::Builtin FUDA_JOIN(builtin_, __COUNTER__)(name, usage, help, \
                                                          ::fuda::implement(__VA_ARGS__))

// A macro written in C++. The lambda takes the cdr of the form, and looks at nothing else.
#define MACRO(name, usage, help, ...)                      \
  static ::fuda::Builtin FUDA_JOIN(builtin_, __COUNTER__)( \
      name, usage, help, ::fuda::as_expander(::fuda::implement(__VA_ARGS__)))
