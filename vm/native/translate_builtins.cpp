// The translator: calls of builtins, and what it knows of the commonest.

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/future.h"
#include "vm/native/builtins.h"
#include "vm/native/feedback.h"
#include "vm/native/runtime.h"
#include "vm/native/translator.h"

namespace fuda::native {
namespace {

// A call with so many arguments. A name that starts with a colon is that of one of PaiLisp's own.
struct CallShape {
  std::string_view name;
  std::uint32_t count;

  bool fits(const Builtin& builtin, std::uint32_t given) const {
    const bool is_schemes = name.starts_with(':');
    return count == given && name.substr(is_schemes ? 1 : 0) == builtin.spelling() &&
           is_schemes == is_scheme_primitive(builtin);
  }
};

// C that gives the call's value, or else LEFT, and then the builtin is called after all.
struct Shortcut {
  CallShape shape;
  const char* pattern;
  Types result = type::any;
  bool searches = false;  // It would not notice a future among the elements.
};

constexpr Shortcut shortcuts[] = {
    {{"memq", 2}, "memq($0,$1,NIL)", type::any, true},
    {{"assq", 2}, "assq($0,$1,NIL)", type::any, true},
    {{"member", 2}, "IS_UNIQUE($0) ? memq($0,$1,NIL) : LEFT", type::any, true},
    {{"assoc", 2}, "IS_UNIQUE($0) ? assq($0,$1,NIL) : LEFT", type::any, true},
    {{"get", 2}, "IS_SYMBOL($0) ? get($0,$1) : LEFT", type::any, true},
    {{"length", 1}, "length($0)", type::fixnum},
    {{"append", 2}, "TAKE(append(top,$0,$1))"},
    {{"reverse", 1}, "TAKE(reverse(top,$0))"},
    {{"substring", 2},
     "IS($0,STRING) ? TAKE(substring(top,$0,$1,LENGTH($0)*4)) : LEFT",
     type::string},
    {{"substring", 3}, "IS($0,STRING) ? TAKE(substring(top,$0,$1,$2)) : LEFT", type::string},
    {{"string-equal", 2},
     "ARE_SHORT($0,$1,STRING) ? BOOLEAN(compare($0,$1)==0) : LEFT",
     type::symbol},
    {{"string-lessp", 2},
     "ARE_SHORT($0,$1,STRING) ? BOOLEAN(compare($0,$1)<0) : LEFT",
     type::symbol},
    {{"nconc", 2}, "nconc($0,$1)"},
    {{"%splice", 2}, "splice($0,$1)", type::cons},
    {{"stringp", 1}, "BOOLEAN(IS($0,STRING))", type::symbol, true},
    {{"string-length", 1}, "IS($0,STRING) ? LENGTH($0)*4 : LEFT", type::fixnum},
    {{"oddp", 1}, "IS_FIXNUM($0) ? BOOLEAN($0&4) : LEFT", type::symbol},
    {{"-", 1}, "NEGATED($0)"},
    {{"minus", 1}, "NEGATED($0)"},
    {{"abs", 1}, "ABSOLUTE($0)"},
    {{"max", 2}, "IS_FIXNUM($0|$1) ? ((S)$0>(S)$1 ? $0 : $1) : LEFT"},
    {{"min", 2}, "IS_FIXNUM($0|$1) ? ((S)$0<(S)$1 ? $0 : $1) : LEFT"},
    {{"%dynamic-state", 0}, "PROCESS(DYNAMIC_STATE)"},

    {{":memq", 2}, "memq($0,$1,FALSE)", type::any, true},
    {{":assq", 2}, "assq($0,$1,FALSE)", type::any, true},
    {{":memv", 2}, "IS_UNIQUE($0) ? memq($0,$1,FALSE) : LEFT", type::any, true},
    {{":assv", 2}, "IS_UNIQUE($0) ? assq($0,$1,FALSE) : LEFT", type::any, true},
    {{":%member", 2}, "IS_UNIQUE($0) ? memq($0,$1,FALSE) : LEFT", type::any, true},
    {{":%assoc", 2}, "IS_UNIQUE($0) ? assq($0,$1,FALSE) : LEFT", type::any, true},
    {{":length", 1}, "length($0)", type::fixnum},
    {{":list?", 1}, "length($0)!=LEFT ? TRUE : LEFT"},
    {{":append", 2}, "TAKE(append(top,$0,$1))"},
    {{":reverse", 1}, "TAKE(reverse(top,$0))"},
    {{":make-vector", 1}, "TAKE(make_vector(top,$0,UNSPECIFIED))", type::vector},
    {{":make-vector", 2}, "TAKE(make_vector(top,$0,$1))", type::vector},
    {{":%values", 2}, "IS($0,VALUES) && SIZE($0)==$1 ? $0 : LEFT", type::other_object},
    {{":values", 1}, "$0"},
    {{":boolean?", 1}, "TRUTH($0==TRUE || $0==FALSE)", type::any, true},
    {{":number?", 1}, "IS_FIXNUM($0) || IS_SMALL($0) ? TRUE : IS_OBJECT($0) ? LEFT : FALSE"},
    {{":integer?", 1}, "IS_FIXNUM($0) ? TRUE : IS_OBJECT($0) || IS_SMALL($0) ? LEFT : FALSE"},
    {{":exact-integer?", 1}, "IS_FIXNUM($0) ? TRUE : IS_OBJECT($0) ? LEFT : FALSE"},
    {{":-", 1}, "NEGATED($0)"},
    {{":abs", 1}, "ABSOLUTE($0)"},
    {{":max", 2}, "IS_FIXNUM($0|$1) ? ((S)$0>(S)$1 ? $0 : $1) : LEFT"},
    {{":min", 2}, "IS_FIXNUM($0|$1) ? ((S)$0<(S)$1 ? $0 : $1) : LEFT"},
    {{":<", 3}, "IS_FIXNUM($0|$1|$2) ? TRUTH((S)$0<(S)$1 && (S)$1<(S)$2) : LEFT"},
    {{":<=", 3}, "IS_FIXNUM($0|$1|$2) ? TRUTH((S)$0<=(S)$1 && (S)$1<=(S)$2) : LEFT"},
    {{":arithmetic-shift", 2}, "IS_FIXNUM($0|$1) ? shift($0,(S)$1>>2) : LEFT"},
    {{":char<?", 2}, "ARE_CHARACTERS($0,$1) ? TRUTH($0<$1) : LEFT"},
    {{":char>?", 2}, "ARE_CHARACTERS($0,$1) ? TRUTH($0>$1) : LEFT"},
    {{":char<=?", 2}, "ARE_CHARACTERS($0,$1) ? TRUTH($0<=$1) : LEFT"},
    {{":char>=?", 2}, "ARE_CHARACTERS($0,$1) ? TRUTH($0>=$1) : LEFT"},
    {{":integer->char", 1}, "IS_FIXNUM($0) && $0<0xd800*4 ? $0<<6|15 : LEFT", type::character},
    {{":string-set!", 3}, "set_character($0,$1,$2)"},
    {{":bytevector-length", 1}, "IS($0,BYTEVECTOR) ? LENGTH($0)*4 : LEFT", type::fixnum},
};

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

template <class Row, std::size_t Size>
const Row* row_for(const Row (&table)[Size], const Builtin& builtin, std::uint32_t count) {
  const Row* const row =
      std::ranges::find_if(table, [&](const Row& each) { return each.shape.fits(builtin, count); });
  return row != std::end(table) ? row : nullptr;
}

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
  const Shortcut* const shortcut = row_for(shortcuts, builtin, count);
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
