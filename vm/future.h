// Futures, as the rest of the VM meets them. vm/parallel/ makes and determines them.
//
// A future stands for its value everywhere. Code that looks at a value which may be one calls
// `touched`, and must have changed nothing by then.

#pragma once

#include <atomic>

#include "gc/objects.h"
#include "gc/symbol.h"
#include "vm/error.h"

namespace fuda {

// Set for good, with the world stopped, just before the first future is made. Until then nothing
// needs to look for one.
inline constinit bool futures_exist = false;

class Future : public Tuple<Kind::future> {
 public:
  static constexpr const char* description = "a future";

  enum Field {
    value_field,    // marker::unbound until it is determined. It may be another future.
    failure_field,  // Nil, or the call (function . arguments) that signals its error again.
    work_field,     // Nil, or what is needed to run its body, until someone takes that.
    waiters_field,  // A list of processes.
    chain_field,    // Not the fixnum 0 if its value may be a future. The collector then keeps it.
    field_count,
  };

  static_assert(value_field == future_value_field && chain_field == future_chain_field);

  static Future make(Value work) {
    const Value fields[field_count] = {marker::unbound, nil(), work, nil(), Fixnum(0)};
    return holding(fields).as<Future>();
  }

  Value value() const {
    return Value::from_bits(
        __atomic_load_n(reinterpret_cast<const Word*>(&field(value_field)), __ATOMIC_ACQUIRE));
  }
};

// What the value stands for so far: a future only if that one is not determined.
inline Value followed(Value value) {
  while (value.is<Future>()) [[unlikely]] {
      const Value next = value.as<Future>().value();
      if (next == marker::unbound) break;
      value = next;
    }
  return value;
}

// What the value stands for, which is never a future. Throws Undetermined.
inline Value touched(Value value) {
  if (!value.is<Future>()) [[likely]] {
    return value;
  }
  value = followed(value);
  if (value.is<Future>()) throw Undetermined{value};
  return value;
}

}  // namespace fuda
