#include "gc/pages.h"

#include <sys/mman.h>
#include <unistd.h>

#include "gc/heap.h"

namespace fuda {

std::byte* map_aligned(std::size_t bytes) {
  void* const memory = mmap(nullptr, bytes + huge_page, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) return nullptr;
  const auto address = reinterpret_cast<Word>(memory);
  const std::size_t before = in_huge_pages(address) - address;
  std::byte* const start = static_cast<std::byte*>(memory) + before;
  if (before > 0) munmap(memory, before);
  munmap(start + bytes, huge_page - before);
  return start;
}

// The advice covers whole pages, or it would split the block's mapping and realloc would copy it.
void gc::prefer_huge_pages(void* block, std::size_t bytes) {
  if (bytes < 2 * huge_page) return;
  const Word before = reinterpret_cast<Word>(block) % static_cast<Word>(getpagesize());
  madvise(static_cast<std::byte*>(block) - before, before + bytes + sizeof(Word), MADV_HUGEPAGE);
}

}  // namespace fuda
