// The two ways to check a pointer's tag before reading through it.

#pragma once

#include "arch/trap.h"
#include "gc/objects.h"
#include "gc/value.h"

namespace fuda {

enum class Checks { trap, explicit_test };

// Whether the hardware can check type T: all its values have one pointer tag.
template <class T>
concept Trappable = std::same_as<T, Cons> || requires(Object object) {
  T::test_header(object);
} || requires {
  requires T::tag == Tag::symbol;
};

// Whether `value` is a T. If not, `culprit` is the value at fault: after a trap, the one that the
// handler took from the faulting instruction.
template <class T, Checks Mode>
[[gnu::always_inline]] inline bool check_type(Value value, Value& culprit) {
  if constexpr (Mode == Checks::trap && Trappable<T>) {
    if (!arch::probe_tag<static_cast<unsigned>(T::tag)>(value.bits())) [[unlikely]] {
      culprit = Value::from_bits(arch::culprit());
      return false;
    }
    if constexpr (T::tag != Tag::object) {
      return true;
    } else if (T::test_header(value.as<Object>())) [[likely]] {
      return true;
    }
  } else if (T::test(value)) [[likely]] {
    return true;
  }
  culprit = value;
  return false;
}

}  // namespace fuda
