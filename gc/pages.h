// Memory from the system. Private to gc/.

#pragma once

#include <cstddef>

namespace fuda {

inline constexpr std::size_t huge_page = std::size_t{2} << 20;

constexpr std::size_t in_huge_pages(std::size_t bytes) {
  return (bytes + huge_page - 1) & ~(huge_page - 1);
}

// Addresses that start at a huge page, and cost memory only once touched. Null if there are none.
// `bytes` is a multiple of the page size.
std::byte* map_aligned(std::size_t bytes);

}  // namespace fuda
