// What threads need in order to share memory.

#pragma once

#include <sched.h>

#include <atomic>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace fuda {

namespace shared_detail {
template <class T>
using Bits = std::conditional_t<sizeof(T) == 8, std::uint64_t,
                                std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint8_t>>;

// Every CPU here orders a load after the load of its address, which ThreadSanitizer does not know.
#ifdef FUDA_SANITIZED
inline constexpr int load_order = __ATOMIC_ACQUIRE;
#else
inline constexpr int load_order = __ATOMIC_RELAXED;
#endif
}  // namespace shared_detail

// A word that threads race for is read and written whole, and whatever it points to is complete by
// the time another thread can read the word. On x86-64 both are plain moves.
template <class T>
[[gnu::always_inline]] inline T load_shared(const T& word) {
  const auto* const bits = reinterpret_cast<const shared_detail::Bits<T>*>(&word);
  return std::bit_cast<T>(__atomic_load_n(bits, shared_detail::load_order));
}

template <class T>
[[gnu::always_inline]] inline void store_shared(T& word, std::type_identity_t<T> value) {
  using Bits = shared_detail::Bits<T>;
  __atomic_store_n(reinterpret_cast<Bits*>(&word), std::bit_cast<Bits>(value), __ATOMIC_RELEASE);
}

// Set just before the second thread starts. Until then a Lock costs next to nothing.
inline constinit bool is_multithreaded = false;

// A lock for short stretches, in which nothing waits for input or for a safepoint.
class Lock {
 public:
  void lock() {
    if (!is_multithreaded) return held_.store(true, std::memory_order_relaxed);
    while (held_.exchange(true, std::memory_order_acquire)) {
      for (int spins = 0; held_.load(std::memory_order_relaxed); ++spins) {
        if (spins > patience) sched_yield();
      }
    }
  }
  void unlock() { held_.store(false, std::memory_order_release); }

 private:
  static constexpr int patience = 2000;
  std::atomic<bool> held_{false};
};

}  // namespace fuda
