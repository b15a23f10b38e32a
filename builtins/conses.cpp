// Making, reading and altering single conses.

#include <string_view>

#include "builtins/builtin.h"

namespace fuda {
namespace {

// The letters of a c...r name, a bit each with the first step lowest, under a closing 1.
constexpr unsigned encode_path(std::string_view letters) {
  unsigned path = 1;
  for (const char letter : letters) path = path << 1 | (letter == 'd' ? 1 : 0);
  return path;
}

template <Checks Mode, unsigned Path>
[[gnu::always_inline]] inline Value follow(Value value) {
  if constexpr (Path == 1) {
    return value;
  } else {
    // A future would trap each time.
    if (Mode == Checks::trap && futures_exist) value = touched(value);
    if (Value culprit; !check_type<Cons, Mode>(value, culprit)) value = expect<Cons>(culprit);
    const auto cell = value.as<Cons>();
    return follow<Mode, (Path >> 1)>((Path & 1) != 0 ? cell.cdr() : cell.car());
  }
}

template <Checks Mode, unsigned Path>
Value accessor(const Value* arguments, std::size_t /*count*/) {
  return follow<Mode, Path>(arguments[0]);
}

// Unlike BUILTIN, which checks only the argument by a trap, this checks every step so.
template <unsigned Path>
constexpr Builtin::Implementation accessors = {
    {1, 1}, accessor<Checks::trap, Path>, accessor<Checks::explicit_test, Path>};

}  // namespace

#define ACCESSOR(name, letters, help)                                         \
  static Builtin FUDA_JOIN(builtin_, __COUNTER__)(name, "(" name " x)", help, \
                                                  accessors<encode_path(letters)>)

#define CAR_AND_CDR_OF(letters)                                             \
  ACCESSOR("ca" letters "r", "a" letters, "The car of (c" letters "r x)."); \
  ACCESSOR("cd" letters "r", "d" letters, "The cdr of (c" letters "r x).")

ACCESSOR("cr", "",
         "As a function, x itself. A call of it by name evaluates x in a critical region.");
ACCESSOR("car", "a", "The first part of the cons x. It is an error if x is nil.");
ACCESSOR("cdr", "d", "The second part of the cons x. It is an error if x is nil.");
CAR_AND_CDR_OF("a");
CAR_AND_CDR_OF("d");
CAR_AND_CDR_OF("aa");
CAR_AND_CDR_OF("ad");
CAR_AND_CDR_OF("da");
CAR_AND_CDR_OF("dd");
CAR_AND_CDR_OF("aaa");
CAR_AND_CDR_OF("aad");
CAR_AND_CDR_OF("ada");
CAR_AND_CDR_OF("add");
CAR_AND_CDR_OF("daa");
CAR_AND_CDR_OF("dad");
CAR_AND_CDR_OF("dda");
CAR_AND_CDR_OF("ddd");

#define ORDINAL(name, letters) ACCESSOR(name, letters, "The " name " element of the list x.")

ORDINAL("first", "a");
ORDINAL("second", "ad");
ORDINAL("third", "add");
ORDINAL("fourth", "addd");
ORDINAL("fifth", "adddd");
ORDINAL("sixth", "addddd");
ORDINAL("seventh", "adddddd");

BUILTIN("cons", "(cons x y)", "A new cons whose car is x and whose cdr is y.",
        [](Untouched x, Untouched y) { return cons(x, y); });
BUILTIN("ncons", "(ncons x)", "A new list of x alone.", [](Untouched x) { return cons(x, nil()); });
BUILTIN("xcons", "(xcons y x)", "A new cons whose cdr is y and whose car is x.",
        [](Untouched y, Untouched x) { return cons(x, y); });

BUILTIN("rplaca", "(rplaca cell x)", "Makes x the car of the cons cell, and returns cell.",
        [](Cons cell, Untouched x) {
          cell.set_car(x);
          return cell;
        });
BUILTIN("rplacd", "(rplacd cell x)", "Makes x the cdr of the cons cell, and returns cell.",
        [](Cons cell, Untouched x) {
          cell.set_cdr(x);
          return cell;
        });

}  // namespace fuda
