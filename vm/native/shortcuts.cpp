#include "vm/native/shortcuts.h"

namespace fuda::native {
namespace {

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
    {{"%set-dynamic-state!", 1}, "PROCESS(DYNAMIC_STATE)=$0", type::any, true},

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
    {{":real-part", 1}, "IS($0,COMPLEX) ? FIELD($0,0) : LEFT"},
    {{":imag-part", 1}, "IS($0,COMPLEX) ? FIELD($0,4) : LEFT"},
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
    {{":char-numeric?", 1}, "IS_ASCII($0) ? TRUTH(WITHIN($0,'0','9')) : LEFT"},
    {{":char-alphabetic?", 1}, "IS_ASCII($0) ? TRUTH(WITHIN($0|CASE,'a','z')) : LEFT"},
    {{":char-upper-case?", 1}, "IS_ASCII($0) ? TRUTH(WITHIN($0,'A','Z')) : LEFT"},
    {{":char-lower-case?", 1}, "IS_ASCII($0) ? TRUTH(WITHIN($0,'a','z')) : LEFT"},
    {{":char-whitespace?", 1}, "IS_ASCII($0) ? TRUTH($0>>8==' ' || WITHIN($0,9,13)) : LEFT"},
    {{":char-upcase", 1}, "IS_ASCII($0) ? $0-CASE*WITHIN($0,'a','z') : LEFT", type::character},
    {{":char-downcase", 1}, "IS_ASCII($0) ? $0+CASE*WITHIN($0,'A','Z') : LEFT", type::character},
    {{":string=?", 2}, "IS($0,TEXT) && IS($1,TEXT) ? same_text($0,$1) : LEFT"},
    {{":integer->char", 1}, "IS_FIXNUM($0) && $0<0xd800*4 ? $0<<6|15 : LEFT", type::character},
    {{":string-set!", 3}, "set_character($0,$1,$2)"},
    {{":bytevector-length", 1}, "IS($0,BYTEVECTOR) ? LENGTH($0)*4 : LEFT", type::fixnum},
};

}  // namespace

const char* const shortcut_functions = R"(
/* These give LEFT for whatever is not a short, proper list, and the builtin then has its say. */
#define WALK(list) for (int n = 0; n < 4096 && IS_CONS(list); ++n, list = CDR(list))
INLINE W memq(W x, W list, W none) {
  WALK(list) if (CAR(list) == x) return list;
  return list == NIL ? none : LEFT;
}
INLINE W assq(W x, W list, W none) {
  WALK(list) {
    if (RARE(!IS_CONS(CAR(list)))) break;
    if (CAR(CAR(list)) == x) return CAR(list);
  }
  return list == NIL ? none : LEFT;
}
INLINE W get(W symbol, W name) {
  W list = AT(symbol, SYMBOL_PLIST);
  WALK(list) {
    W key = CAR(list);
    if (RARE(!IS_CONS(list = CDR(list)))) return LEFT;
    if (key == name) return CAR(list);
  }
  return list == NIL ? NIL : LEFT;
}
INLINE W length(W list) {
  W count = 0;
  WALK(list) count += 4;
  return list == NIL ? count : LEFT;
}
INLINE W last(W list) {
  WALK(list) if (CDR(list) == NIL) return list;
  return LEFT;
}
INLINE W nconc(W front, W back) {
  if (front == NIL) return back;
  W end = last(front);
  if (end == LEFT) return LEFT;
  alter();
  store(&CDR(end), back);
  return front;
}
INLINE W splice(W cons, W list) {
  W end = list == NIL ? cons : last(list);
  if (end == LEFT || !IS_CONS(cons)) return LEFT;
  alter();
  store(&CDR(cons), list);
  return end;
}

/* And these for whatever is not a fixnum, or a string and an index into it. */
#define NEGATED(x) (IS_FIXNUM(x) && (x) != 1UL << 63 ? -(x) : LEFT)
#define ABSOLUTE(x) ((S)(x) < 0 ? NEGATED(x) : IS_FIXNUM(x) ? (x) : LEFT)
INLINE W shift(W x, S places) {
  if (places <= 0) return (S)x >> (places > -63 ? -places : 63) & ~3L;
  return places < 62 && (S)(x << places) >> places == (S)x ? x << places : LEFT;
}
INLINE W set_character(W text, W index, W character) {
  if (!IS(text, TEXT) || !IS_FIXNUM(index) || index >= LENGTH(text) || !IS_CHARACTER(character))
    return LEFT;
  CODE(text, index) = character >> 8;
  return UNSPECIFIED;
}
#define IS_ASCII(x) (((x) & ~0x7f00L) == 15)
#define WITHIN(x, first, last) (((x) >> 8) - (first) <= (last) - (first))
#define CASE (32 << 8)
INLINE W same_text(W a, W b) {
  if (LENGTH(a) != LENGTH(b)) return FALSE;
  if (LENGTH(a) > 4 * 32) return LEFT;
  for (W i = 0; i < LENGTH(a); i += 4)
    if (CODE(a, i) != CODE(b, i)) return FALSE;
  return TRUE;
}
#define ARE_SHORT(x, y, kind) (IS(x, kind) && IS(y, kind) && LENGTH(x) <= 16)
INLINE S compare(W a, W b) {
  for (W i = 0; i < LENGTH(a) && i < LENGTH(b); ++i)
    if (BYTE(a, 4 * i) != BYTE(b, 4 * i)) return (S)BYTE(a, 4 * i) - BYTE(b, 4 * i);
  return LENGTH(a) - LENGTH(b);
}

/* These give LEFT too if the result does not fit in the buffer. */
#define FITS(start, bytes) ((start) + (bytes) <= LOCAL(W, BUFFER_END))
static R reverse(W start, W list) {
  W top = start, result = NIL;
  for (; IS_CONS(list) && FITS(top, 16); list = CDR(list)) result = CONS(CAR(list), result);
  return list == NIL ? (R){result, top} : (R){LEFT, start};
}
static R append(W start, W list, W tail) {
  W top = start;
  if (list == NIL) RETURN(tail);
  for (; IS_CONS(list) && FITS(top, 16); list = CDR(list)) CONS(CAR(list), top + 17);
  if (list != NIL) return (R){LEFT, start};
  AT(top, -8) = tail;
  RETURN(start + 1);
}
static R make_vector(W top, W size, W fill) {
  W bytes = 2 * size + 23 & -16;
  if (!IS_FIXNUM(size) || size > 4 * 64 || !FITS(top, bytes)) RETURN(LEFT);
  for (W at = 0; at < bytes; at += 16) AT(top, at) = AT(top, at + 8) = fill;
  AT(top, 0) = HEADER(VECTOR, size >> 2);
  return (R){top + 3, top + bytes};
}
INLINE R substring(W top, W string, W from, W to) {
  W size = to - from >> 2, bytes = size + 23 & -16;
  if (!IS_FIXNUM(from | to) || to > 4 * LENGTH(string) || from > to || size > 24 || !FITS(top, bytes))
    RETURN(LEFT);
  AT(top, 0) = HEADER(STRING, size);
  for (W i = 0; i < size; ++i) *(volatile char*)(top + 8 + i) = BYTE(string, from + 4 * i);
  return (R){top + 3, top + bytes};
}
)";

const Shortcut* shortcut_for(const Builtin& builtin, std::uint32_t count) {
  return row_for(shortcuts, builtin, count);
}

}  // namespace fuda::native
