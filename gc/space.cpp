#include "gc/space.h"

#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string>
#include <utility>

namespace fuda {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

constexpr std::size_t round_up(std::size_t bytes) {
  return (bytes + huge_page - 1) & ~(huge_page - 1);
}

}  // namespace

void Space::reserve(std::size_t bytes) {
  capacity_ = round_up(bytes);
  void* const memory = mmap(nullptr, capacity_ + huge_page, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) {
    throw std::runtime_error("cannot reserve " + std::to_string(capacity_ >> 20) +
                             "M of address space for the heap: " + std::strerror(errno));
  }
  start_ = top_ = reinterpret_cast<std::byte*>(round_up(reinterpret_cast<Word>(memory)));
  // Huge pages save most page faults, but clearing one would slow down a program that needs little.
  madvise(start_ + huge_page, capacity_ - huge_page, MADV_HUGEPAGE);
}

void Space::clear(std::size_t kept) {
  touched_ = std::max(touched_, round_up(used()));
  kept = round_up(kept);
  if (touched_ > kept) {
    madvise(start_ + kept, touched_ - kept, MADV_DONTNEED);
    touched_ = kept;
  }
  top_ = start_;
}

void PinnedSpace::adopt(Pinned* object, std::size_t bytes) {
  objects_.push_back(object);
  charge(object, bytes);
  note_change(object);
}

void PinnedSpace::charge(Pinned* object, std::size_t bytes) {
  object->bytes_ += bytes;
  bytes_ += bytes;
}

void PinnedSpace::note_change(Pinned* object) {
  if (object->changed_) return;
  changed_.push_back(object);
  store_shared(object->changed_, true);
}

std::vector<Pinned*> PinnedSpace::take_changed() {
  for (Pinned* object : changed_) object->changed_ = false;
  return std::exchange(changed_, {});
}

void PinnedSpace::sweep() {
  std::erase_if(objects_, [this](Pinned* object) {
    if (is_marked(object)) return false;
    bytes_ -= object->bytes_;
    delete object;
    return true;
  });
}

}  // namespace fuda
