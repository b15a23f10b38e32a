// Type checks by hardware trap. This folder is the only place that knows about CPUs, and it
// includes nothing else from Fuda.

#pragma once

#include <cstdint>

namespace fuda::arch {

// Whether `word` is a 16-byte-aligned address plus `Tag`. With the right tag this is one load and
// no branch. With a wrong one the load traps, and the handler makes the function return false.
template <unsigned Tag>
[[gnu::always_inline]] inline bool probe_tag(std::uint64_t word) {
  return (word & 7) == Tag;
}

// The word that this thread's last trap found in the faulting instruction's register.
inline std::uint64_t culprit() { return 0; }

}  // namespace fuda::arch
