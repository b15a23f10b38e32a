// The translator: calls of builtins.

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/future.h"
#include "vm/native/builtins.h"
#include "vm/native/feedback.h"
#include "vm/native/runtime.h"
#include "vm/native/shortcuts.h"
#include "vm/native/translator.h"

namespace fuda::native {
namespace {

// A function from flonums to a flonum, which need not be boxed.
struct RealFunction {
  enum class Operands { known, guessed, converted };

  CallShape shape;
  Operands operands;
  const char* pattern;
  const char* fails = nullptr;
};

using enum RealFunction::Operands;
constexpr RealFunction real_functions[] = {
    {{"-$", 1}, guessed, "-$0", "!IS_FINITE($0)"},
    {{"1+$", 1}, guessed, "$0+1", "!IS_FINITE($0)"},
    {{"1-$", 1}, guessed, "$0-1", "!IS_FINITE($0)"},
    {{"float", 1}, converted, "$0"},
    {{":-", 1}, known, "-$0"},
    {{":abs", 1}, known, "__builtin_fabs($0)"},
    {{":square", 1}, known, "$0*$0"},
    {{":inexact", 1}, converted, "$0"},
    {{":exact->inexact", 1}, converted, "$0"},
    {{":sqrt", 1}, guessed, "__builtin_sqrt($0)", "!($0>0) && bits($0)"},
    {{":sin", 1}, guessed, "library_sin($0)"},
    {{":cos", 1}, guessed, "library_cos($0)"},
    {{":atan", 1}, guessed, "library_atan($0)"},
};

// These make an object whose fields are their arguments.
constexpr std::uint32_t most_constructed = 24;
struct Constructor {
  std::string_view name;
  Kind kind;
  Types result;
  std::uint32_t least;
};
constexpr Constructor constructors[] = {
    {":vector", Kind::vector, type::vector, 0},
    {":%make-record", Kind::record, type::record, 1},
    {":values", Kind::multiple_values, type::other_object, 2},
};

}  // namespace

void Translator::call_builtin() {
  const Value procedure = at().operand<Op::CallBuiltin, 2>();
  const Builtin& builtin = *as_builtin(procedure);
  const Slot base = operand(0);
  const std::uint32_t count = at().argument_count();
  if (!looks_only_at_arguments(builtin) || count > most_passed) return leave_here();
  if (construct(builtin, base, count) || call_on_reals(builtin, base, count)) return;
  std::vector<Term> arguments;
  for (Slot i = 1; i <= count; ++i) arguments.push_back(word(base + i));
  const Shortcut* const shortcut = shortcut_for(builtin, count);
  if (shortcut != nullptr && !(shortcut->searches && futures_exist)) {
    out_("if (UNUSUAL((x=");
    out_(shortcut->pattern, arguments);
    out_(")==LEFT)) ");
  }
  out_("{ ");
  pass_arguments(translation_.constant(procedure), base, count);
  out_("x=TAKE(CALL_BUILTIN($0)); }\n", {count});
  finish_call(base, shortcut != nullptr ? shortcut->result : type::any);
}

bool Translator::construct(const Builtin& builtin, Slot base, std::uint32_t count) {
  if (count == 0 || count > most_constructed) return false;
  if (CallShape{"list", count}.fits(builtin, count)) {
    gather_rest(base + 1, base + 1 + count);
    copy(base, base + 1);
    return true;
  }
  for (const Constructor& row : constructors) {
    if (count < row.least || !CallShape{row.name, count}.fits(builtin, count)) continue;
    const Header header(row.kind, count);
    for (Slot i = 1; i <= count; ++i) word(base + i);
    take_room(header.bytes());
    out_("AT(top,0)=$0; ", {std::bit_cast<Word>(header)});
    for (Slot i = 1; i <= count; ++i) out_("AT(top,8*$0)=s$1; ", {i, base + i});
    out_("s$0=top+3; top+=$1;\n", {base, header.bytes()});
    define(base, row.result);
    return true;
  }
  return false;
}

bool Translator::call_on_reals(const Builtin& builtin, Slot base, std::uint32_t count) {
  const RealFunction* const row = row_for(real_functions, builtin, count);
  if (row == nullptr || is_generic(load_shared(at().site().met))) return false;
  const Fact& argument = facts_[base + 1];
  if (row->operands == known ? !argument.is(type::flonum)
                             : row->operands == guessed && !argument.may_be(type::flonum)) {
    return false;
  }
  const Term number = as_real(base + 1, row->operands == converted, "p");
  if (row->fails != nullptr) leave_if(row->fails, {number}, &at().site());
  out_("d$0=", {base});
  out_(row->pattern, {number});
  out_(";\n");
  define_real(base);
  return true;
}

}  // namespace fuda::native
