// Guards an object of several words, such as a hash table, for the length of one builtin.

#pragma once

#include <array>
#include <mutex>

#include "gc/layout.h"
#include "gc/shared.h"

namespace fuda {

// Objects share a few locks by their addresses, which stand still while a builtin runs. So hold
// only one at a time.
class ObjectLock : public std::lock_guard<Lock> {
 public:
  explicit ObjectLock(Value object)
      : lock_guard(stripes_[object.bits() / object_alignment % count]) {}

 private:
  struct alignas(64) Stripe : Lock {};
  static constexpr std::size_t count = 61;
  static inline std::array<Stripe, count> stripes_;
};

}  // namespace fuda
