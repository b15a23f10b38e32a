#include "vm/native/feedback.h"

#include "vm/compile/unit.h"
#include "vm/native/native.h"

namespace fuda::native {

Met classify(Op op, Value a, Value b) {
  if (!is_on_numbers(op)) return met::other;
  if (a.is<Flonum>() && b.is<Flonum>()) return met::flonums;
  const Value exact = a.is<Flonum>() ? b : a;
  if (!exact.is<Fixnum>() || !(a.is<Flonum>() || b.is<Flonum>())) return met::other;
  return met::flonums | fixnums_among(a, b);
}

void note_new(const Site& site, Met met) {
  const CompilerLock lock;
  const Met before = site.met;
  store_shared(site.met, before | met);
  if (!is_generic(before)) forget(*site.code);
}

}  // namespace fuda::native
