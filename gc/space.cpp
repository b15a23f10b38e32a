#include "gc/space.h"

#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>

#include "gc/pages.h"

namespace fuda {
Space::Space(std::byte* start, std::size_t capacity)
    : start_(start), top_(start), capacity_(capacity) {
  // Huge pages save most page faults, but clearing one would slow down a program that needs little.
  madvise(start_ + huge_page, capacity_ - huge_page, MADV_HUGEPAGE);
}

void Space::trim(std::size_t kept) {
  kept = in_huge_pages(std::max(kept, used()));
  if (touched_ <= kept) return;
  madvise(start_ + kept, touched_ - kept, MADV_DONTNEED);
  touched_ = kept;
}

void Space::clear(std::size_t kept) {
  touched_ = std::max(touched_, in_huge_pages(used()));
  top_ = start_;
  trim(kept);
}

void PinnedSpace::take_adopted(Local& local) {
  objects_.insert(objects_.end(), local.adopted.begin(), local.adopted.end());
  local.adopted.clear();
  count(std::exchange(local.uncounted_bytes, 0));
}

void PinnedSpace::sweep() {
  std::erase_if(objects_, [this](Pinned* object) {
    if (is_marked(*object)) return false;
    bytes_ -= object->bytes_;
    delete object;
    return true;
  });
}

Spaces::Spaces(std::size_t nursery_bytes, std::size_t old_bytes) {
  nursery_bytes = in_huge_pages(nursery_bytes);
  old_bytes = in_huge_pages(old_bytes);
  const std::size_t bytes = nursery_bytes + 2 * old_bytes;
  std::byte* const start = map_aligned(bytes);
  if (start == nullptr) {
    throw std::runtime_error("cannot reserve " + std::to_string(bytes >> 20) +
                             "M of address space for the heap: " + std::strerror(errno));
  }
  all = {reinterpret_cast<Word>(start), bytes};
  old = Space(start, old_bytes);
  nursery = Space(start + old_bytes, nursery_bytes);
  spare = Space(start + old_bytes + nursery_bytes, old_bytes);
}

gc::Range Spaces::nursery_and_old() const {
  return {std::min(nursery.range().start, old.range().start),
          nursery.range().size + old.range().size};
}

}  // namespace fuda
