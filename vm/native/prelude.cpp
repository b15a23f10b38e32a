#include "vm/native/prelude.h"

#include "arch/c_text.h"
#include "vm/native/runtime.h"
#include "vm/native/shortcuts.h"
#include "vm/native/text.h"
#include "vm/vm.h"

namespace fuda::native {
namespace {

// The tags are those of gc/value.h, and the headers those of gc/layout.h.
static_assert(Tag::cons == Tag{1} && Tag::symbol == Tag{2} && Tag::object == Tag{3} &&
              Tag::procedure == Tag{5} && Tag::flonum == Tag{6} && Tag::immediate == Tag{7});
static_assert(std::bit_cast<Word>(Header(Kind{2}, 1)) == 0x1020b);
static_assert(Kind::internal < Kind{64}, "SIZE takes a header's length with two zeros after it");
static_assert(Character(1).bits() == 0x10f && Fixnum(1).bits() == 4);
static_assert(SmallFlonum::encode(0.0).bits() == std::rotl(Word{13} << 58, 5));

// In a routine, `top` is the allocation pointer, and `r` takes what a call returns.
constexpr const char* definitions = R"(
typedef unsigned long W;
typedef long S;
typedef struct { W value, top; } R;
#define INLINE static inline __attribute__((always_inline))
#define EXPORT __attribute__((visibility("protected")))
#define ROUTINE EXPORT __attribute__((noinline)) R
#define COLD __attribute__((cold, noinline))
#define RARE(x) __builtin_expect_with_probability(!!(x), 0, 0.9999)
#define UNUSUAL(x) __builtin_expect(!!(x), 0)
#define AT(x, offset) (*(W*)((x) + (offset)))
#define TAKE(call) (r = call, top = r.top, r.value)
#define RETURN(x) return (R){x, top}

#define HAS_TAG(x, tag) ((((unsigned)(x) - (tag)) & 7) == 0)
#define IS_FIXNUM(x) (((x) & 3) == 0)
#define IS_CONS(x) HAS_TAG(x, 1)
#define IS_SYMBOL(x) HAS_TAG(x, 2)
#define IS_NAME(x) (IS_SYMBOL(x) && (x) != NIL)
#define IS_OBJECT(x) HAS_TAG(x, 3)
#define IS_PROCEDURE(x) HAS_TAG(x, 5)
#define IS_SMALL(x) HAS_TAG(x, 6)
#define IS_CHARACTER(x) (((x) & 255) == 15)
#define ARE_CHARACTERS(x, y) (IS_CHARACTER(x) && IS_CHARACTER(y))
#define HEADER(kind, length) ((W)(length) << 16 | (kind) << 8 | 11)
#define HAS_KIND(header, kind) ((unsigned short)(header) == HEADER(kind, 0))
#define IS(x, kind) (IS_OBJECT(x) && HAS_KIND(AT(x, -3), kind))
#define IS_FLONUM(x) (IS_SMALL(x) || IS(x, FLONUM))
#define IS_BIGNUM(x) (IS(x, POSITIVE_BIGNUM) || IS(x, NEGATIVE_BIGNUM))
#define IS_UNIQUE(x) (0x95 >> ((x) & 7) & 1)
#define TRUTH(x) ((x) ? TRUE : FALSE)
#define BOOLEAN(x) ((x) ? T : NIL)

#define CAR(x) AT(x, -1)
#define CDR(x) AT(x, 7)
#define LENGTH(x) (AT(x, -3) >> 16)
#define FIELD(x, fixnum) AT(x, 5 + 2 * (fixnum))
#define SIZE(x) (AT(x, -3) >> 14)
#define BYTE(x, fixnum) (*(unsigned char*)((x) + 5 + ((fixnum) >> 2)))
#define CODE(x, fixnum) (*(unsigned*)((x) + 5 + (fixnum)))
#define CAPTURED(x, number) AT(x, 11 + 8 * (number))
#define SHARED(x) (*(volatile W*)&(x))

#define BIAS (13UL << 58)
INLINE W bits(double x) { union { double d; W w; } u = {x}; return u.w; }
INLINE double real(W x) { union { W w; double d; } u = {x}; return u.d; }
#define SMALL(x) real(((x) >> 5 | (x) << 59) - BIAS)
#define BOXED(x) real(AT(x, 5))
#define REAL(x) (RARE(!IS_SMALL(x)) ? BOXED(x) : SMALL(x))
#define UNBOX(d, x) (RARE(!IS_SMALL(x)) ? IS(x, FLONUM) && (d = BOXED(x), 1) : (d = SMALL(x), 1))
#define IS_EXACT_REAL(x) (IS_FIXNUM(x) && (x) + (1UL << 54) < 1UL << 55)
#define CONVERT(d, x) (IS_EXACT_REAL(x) ? (d = (S)(x) >> 2, 1) : UNBOX(d, x))
COLD static R box(W top, double x) { return ((R(*)(W, double))BOX_HELPER)(top, x); }
#define BOX(d) ({ W w = bits(d) + BIAS; w = w << 5 | w >> 59; RARE(!IS_SMALL(w)) ? TAKE(box(top, d)) : w; })
#define IS_FINITE(d) (__builtin_fabs(d) <= __DBL_MAX__)
/* Under other names, so that the compiler does not work them out with a rounding of its own. */
double library_sin(double) __asm__("sin"), library_cos(double) __asm__("cos");
double library_atan(double) __asm__("atan");

#define POLL RARE(BELOW(LIMIT))
#define EXACT_POLL (POLL || LOCAL(volatile W, COUNTED) && RARE(--LOCAL(S, QUANTUM) <= 0))
/* Native code is so much faster that eight of its Polls count as one. */
COLD static int is_turn_over(void) {
  LOCAL(S, TICKS) = 1024;
  return LOCAL(volatile W, COUNTED) && (LOCAL(S, QUANTUM) -= 128) <= 0;
}
#define ROUGH_POLL (POLL || RARE(--LOCAL(S, TICKS) < 0) && is_turn_over())
#define SEE_OTHER_THREADS __asm__ volatile("" ::: "memory")
#define SAVE(slot, x) LOCAL(W, SLOTS + 8 * (slot)) = x
#define PASS(number, x) LOCAL(W, CALL + 8 * (number)) = x

COLD static R refill(W top, W bytes) { return ((R(*)(W, W))REFILL_HELPER)(top, bytes); }
#define NO_ROOM(bytes) (RARE(top + bytes > LOCAL(W, BUFFER_END)) && TAKE(refill(top, bytes)))
#define CONS(car, cdr) (AT(top, 0) = car, AT(top, 8) = cdr, top += 16, top - 15)

#define IS_YOUNG(x) ((W)(x) - AT(NURSERY_START, 0) < AT(NURSERY_SIZE, 0))
COLD static void remember(W* field) { ((void (*)(W*))REMEMBER_HELPER)(field); }
#define SET(field, x) __atomic_store_n(&(field), x, __ATOMIC_RELEASE)
INLINE void store(W* field, W x) {
  if (IS_YOUNG(x) && !IS_YOUNG(field) && RARE(!(IS_YOUNG(*field) && 0x2e >> (*field & 7) & 1)))
    remember(field);
  SET(*field, x);
}
#define STORE(field, x, may_be_young) (may_be_young ? store(&(field), x) : SET(field, x))
#define COLLECT(last, x) (RARE(!IS_YOUNG(last)) ? store(&CDR(last), x) : (void)(CDR(last) = x))
INLINE void alter(void) {
  LOCAL(char, HAS_ALTERED_LIST) = 1;
  if (RARE(SHARED(AT(UNALTERED_SINCE, 0)))) SHARED(AT(UNALTERED_SINCE, 0)) = 0;
}
COLD static W follow(W x) { return ((W(*)(W))FOLLOW_HELPER)(x); }

#define PROCESS(field) AT(LOCAL(W, CURRENT_PROCESS), field)
#define BINDING(name) (*(unsigned*)((name) + SYMBOL_BINDING))
#define GLOBAL(name) AT(name, SYMBOL_VALUE)
#define INNERMOST(name) ((W*)PROCESS(CELLS_START) + BINDING(name))
#define HAS_CELLS(name) (INNERMOST(name) < (W*)PROCESS(CELLS_TOP))
#define LOCATION(name) (*(*INNERMOST(name) ? &CAR(*INNERMOST(name)) : &GLOBAL(name)))
#define CAN_BIND(name) (HAS_CELLS(name) && PROCESS(BINDINGS_TOP) != PROCESS(BINDINGS_END))
#define BIND(name, x) ({ W* i = INNERMOST(name); W b = PROCESS(BINDINGS_TOP); \
  PROCESS(BINDINGS_TOP) = b + 8; AT(b, 0) = name; *i = CONS(x, *i); })
INLINE void unbind(void) {
  W* i = INNERMOST(AT(PROCESS(BINDINGS_TOP) -= 8, 0));
  *i = CDR(*i);
}

#define APPLY_BUILTIN(count) ((R(*)(W, W))APPLY_BUILTIN_HELPER)(top, count)
#define CALL_BUILTIN(count) ((R(*)(W, W))CALL_BUILTIN_HELPER)(top, count)
#define CALL_VALUE(count, names) ((R(*)(W, W, W))CALL_VALUE_HELPER)(top, count, names)
#define APPLY(names) ((R(*)(W, W))APPLY_HELPER)(top, names)
#define ROUTINE_OF(f, count) SHARED(AT(f, NATIVE_ENTRIES + 8 * (count)))
/* A builtin has no frame of its own, so its caller's must stay until it has returned. */
INLINE W routine_for(W f, int count, int is_last) {
  if (RARE(!IS_PROCEDURE(f))) return 0;
  if (HAS_KIND(AT(f, -5), CLOSURE)) return ROUTINE_OF(AT(f, 3), count);
  return !is_last || HAS_KIND(AT(f, -5), FUNCTION) ? ROUTINE_OF(f, count) : 0;
}
#define DEFINITION(name) AT(name, SYMBOL_PROCEDURE)
#define RESOLVED(f) (IS_SYMBOL(f) && (x = DEFINITION(f)) != UNBOUND ? x : (f))
#define LEAVE(module, exit) ((R(*)(W, W, W))LEAVE_HELPER)(top, module, exit)
)";

class Numbers {
 public:
  void add(const char* name, Term number) {
    out_("#define ");
    out_(name);
    out_(" ($0L)\n", {number});
  }
  void add(const char* name, Value value) { add(name, value.bits()); }
  void add(const char* name, Kind kind) { add(name, static_cast<int>(kind)); }
  template <class T>
  void address(const char* name, T* object) {
    add(name, reinterpret_cast<Word>(object));
  }
  void field(const char* name, Word origin, const void* address) {
    add(name, reinterpret_cast<Word>(address) - origin);
  }
  void local(const char* name, const void* variable) { add(name, arch::thread_offset(variable)); }

  std::string take() { return std::move(out_.text); }

 private:
  CText out_;
};

void add_values(Numbers& n) {
  n.add("NIL", nil());
  n.add("T", t());
  n.add("FALSE", constants::false_value);
  n.add("TRUE", constants::true_value);
  n.add("UNSPECIFIED", constants::unspecified);
  n.add("UNBOUND", marker::unbound);
  n.add("LEFT", marker::transferred);
  n.add("VECTOR", Kind::vector);
  n.add("CLOSURE", Kind::closure);
  n.add("RECORD", Kind::record);
  n.add("VALUES", Kind::multiple_values);
  n.add("FUTURE", Kind::future);
  n.add("STRING", Kind::string);
  n.add("TEXT", Kind::text);
  n.add("BYTEVECTOR", Kind::bytevector);
  n.add("FLONUM", Kind::flonum);
  n.add("COMPLEX", Kind::complex);
  n.add("POSITIVE_BIGNUM", Kind::positive_bignum);
  n.add("NEGATIVE_BIGNUM", Kind::negative_bignum);
  n.add("FUNCTION", Kind::function);
}

void add_fields(Numbers& n, const Function& function, const Process& process) {
  n.field("SYMBOL_VALUE", nil().bits(), &nil_record.value);
  n.field("SYMBOL_BINDING", nil().bits(), &nil_record.binding);
  n.field("SYMBOL_PROCEDURE", nil().bits(), &nil_record.procedure);
  n.field("SYMBOL_PLIST", nil().bits(), &nil_record.plist);
  n.field("NATIVE_ENTRIES", Procedure::of(function).bits(), function.native_entries.data());
  const auto origin = reinterpret_cast<Word>(&process);
  n.field("CELLS_START", origin, &process.cells.start);
  n.field("CELLS_TOP", origin, &process.cells.top);
  n.field("BINDINGS_TOP", origin, &process.bindings.top);
  n.field("BINDINGS_END", origin, &process.bindings.end);
  n.field("CATCHES_TOP", origin, &process.environment.top);
  n.field("CATCHES_END", origin, &process.environment.end);
  n.field("DYNAMIC_STATE", origin, &process.dynamic_state);
  n.add("CATCH_BYTES", sizeof(Catch));
}

// The executable is not position-independent, so these are the same in every run.
void add_addresses(Numbers& n) {
  n.local("LIMIT", &limits.native);
  n.local("TICKS", &scratch.ticks);
  n.local("COUNTED", &limits.counted);
  n.local("QUANTUM", &limits.quantum_left);
  n.local("BUFFER_END", &gc::buffer.limit);
  n.local("CURRENT_PROCESS", &current_process);
  n.local("HAS_ALTERED_LIST", &has_altered_list);
  n.local("CALL", scratch.call);
  n.local("SLOTS", scratch.slots);
  n.address("NURSERY_START", &gc::nursery.start);
  n.address("NURSERY_SIZE", &gc::nursery.size);
  n.address("UNALTERED_SINCE", &unaltered_since);
  n.address("LEAVE_HELPER", helpers::leave);
  n.address("REFILL_HELPER", helpers::refill);
  n.address("BOX_HELPER", helpers::box);
  n.address("APPLY_BUILTIN_HELPER", helpers::apply_builtin);
  n.address("CALL_BUILTIN_HELPER", helpers::call_builtin);
  n.address("CALL_VALUE_HELPER", helpers::call_value);
  n.address("APPLY_HELPER", helpers::apply);
  n.address("REMEMBER_HELPER", helpers::remember);
  n.address("FOLLOW_HELPER", helpers::follow);
}

}  // namespace

const std::string& prelude(const Function& sample) {
  static const std::string text = [&sample] {
    Numbers numbers;
    add_values(numbers);
    add_fields(numbers, sample, *current_process);
    add_addresses(numbers);
    return numbers.take() + arch::c_thread_access +
           (vm_options().checks == Checks::trap ? arch::c_probe : "") + definitions +
           shortcut_functions;
  }();
  return text;
}

}  // namespace fuda::native
