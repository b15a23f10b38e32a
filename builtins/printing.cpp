// The printer and its variables. `print` itself is in lisp/utilisp/printing.l, since it calls Lisp
// when a program has changed a print: variable.

#include <algorithm>

#include "builtins/builtin.h"
#include "builtins/streams.h"
#include "vm/syntax/printer.h"
#include "vm/variables.h"

namespace fuda {
namespace {

SystemVariable printlevel("printlevel",
                          "The depth, from 1, at which a list is printed as ?. 0 is no limit.",
                          []() -> Value { return Fixnum(4); });
SystemVariable printlength("printlength",
                           "The element, from 1, at which ??? ends a printed list. 0 is no limit.",
                           []() -> Value { return Fixnum(10); });
SystemVariable digits("digits", "The number of digits with which a flonum is printed.",
                      []() -> Value { return Fixnum(7); });

// The variable that says how to print one type. It starts out as the function of its own name.
struct Hook {
  SystemVariable variable;
  bool (*applies)(Value);
};

#define FUDA_HOOK(name, Type)                                                                \
  {                                                                                          \
    {"print:" name, "The function of an object and a slashify flag that prints a " name ".", \
     []() -> Value { return intern("print:" name); }},                                       \
        Type::test                                                                           \
  }

Hook hooks[] = {
    FUDA_HOOK("fixnum", Fixnum),  FUDA_HOOK("bignum", Bignum),       FUDA_HOOK("flonum", Flonum),
    FUDA_HOOK("symbol", Symbol),  FUDA_HOOK("string", String),       FUDA_HOOK("cons", Cons),
    FUDA_HOOK("vector", Vector),  FUDA_HOOK("reference", Reference), FUDA_HOOK("stream", Stream),
    FUDA_HOOK("code", Procedure),
};

#undef FUDA_HOOK

// A program's own definition of the function counts too.
bool is_changed(const Hook& hook) {
  return hook.variable.value() != hook.variable || hook.variable.get()->definition.is<Cons>();
}

// Printing must work whatever a program has put in these variables, or no error could be shown.
std::size_t setting(const SystemVariable& variable, std::size_t otherwise) {
  const Value value = followed(symbol_value(variable));
  if (!value.is<Fixnum>() || value == Fixnum(0)) return otherwise;
  return static_cast<std::size_t>(std::max<std::int64_t>(value.as<Fixnum>().get(), 1));
}

PrintOptions current_options(bool slashify) {
  return {
      .slashify = slashify,
      .level = setting(printlevel, 0),
      .length = setting(printlength, 0),
      .digits = setting(digits, PrintOptions().digits),
      .readtable = readtable_for_printing(),
  };
}

}  // namespace

BUILTIN("%print", "(%print x stream slashify newline)",
        "Prints x and returns t; or does nothing and returns nil, if a print: variable may have a "
        "say.",
        [](Value x, Stream stream, Value slashify, Value newline) {
          const auto has_a_say = [x](const Hook& hook) {
            return (x.is<Cons>() || hook.applies(x)) && is_changed(hook);
          };
          if (std::ranges::any_of(hooks, has_a_say)) return false;
          print(x, stream, current_options(slashify != nil()), newline == nil() ? "" : "\n");
          return true;
        });

BUILTIN("%print-plainly", "(%print-plainly x slashify)",
        "Prints x on standard-output whatever the print: variables are, and returns it.",
        [](Value x, Value slashify) {
          print(x, output_or_default(std::nullopt), current_options(slashify != nil()));
          return x;
        });

BUILTIN("%as-reported", "(%as-reported x)", "What princ shows as it does x, but without waiting.",
        [](Untouched x) -> Value {
          constexpr std::size_t most_bytes = 10'000;
          if (!futures_exist) return x;
          return String::make(to_text(x, current_options(false), most_bytes));
        });

BUILTIN("%print-hook", "(%print-hook x)", "The value of the print: variable for x, or nil.",
        [](Value x) -> Value {
          for (const Hook& hook : hooks) {
            if (hook.applies(x)) return hook.variable.value();
          }
          return nil();
        });

BUILTIN("atomlength", "(atomlength atom)", "The number of characters that prin1 writes for atom.",
        [](Value atom) -> Fixnum {
          if (atom.is<Cons>()) wrong_type(atom, "an atom");
          return to_text(atom, current_options(true)).size();
        });

}  // namespace fuda
