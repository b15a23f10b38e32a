#include "gc/large.h"

#include <sys/mman.h>

#include <mutex>
#include <utility>

#include "gc/pages.h"

namespace fuda {
namespace {

// A multiple of every CPU's page size.
constexpr std::size_t block_unit = std::size_t{64} << 10;

// The start of a block that holds no object.
struct IdleBlock {
  std::size_t bytes;
  IdleBlock* next;
};

constinit Lock idle_lock;
constinit IdleBlock* idle_blocks = nullptr;

constexpr bool fits_well(std::size_t bytes, std::size_t block) {
  return bytes <= block && block <= bytes + bytes / 3;
}

IdleBlock* take_idle_block(std::size_t bytes) {
  const std::lock_guard guard(idle_lock);
  IdleBlock** link = &idle_blocks;
  while (*link != nullptr && !fits_well(bytes, (*link)->bytes)) link = &(*link)->next;
  return *link == nullptr ? nullptr : std::exchange(*link, (*link)->next);
}

void release_blocks(std::size_t least_bytes) {
  const std::lock_guard guard(idle_lock);
  for (std::size_t released = 0; idle_blocks != nullptr && released < least_bytes;) {
    IdleBlock* const block = std::exchange(idle_blocks, idle_blocks->next);
    released += block->bytes;
    munmap(block, block->bytes);
  }
}

// Idle blocks make way for it, so that they never add to the peak.
IdleBlock* map_block(std::size_t bytes) {
  bytes = fits_well(bytes, in_huge_pages(bytes)) ? in_huge_pages(bytes)
                                                 : (bytes + block_unit - 1) & ~(block_unit - 1);
  release_blocks(bytes);
  std::byte* const memory = map_aligned(bytes);
  if (memory == nullptr) throw gc::HeapExhausted();
  madvise(memory, bytes, MADV_HUGEPAGE);
  return new (memory) IdleBlock{bytes, nullptr};
}

}  // namespace

LargeObject* LargeObject::make(Header header) {
  const std::size_t bytes = sizeof(LargeObject) + header.bytes();
  IdleBlock* block = take_idle_block(bytes);
  if (block == nullptr) block = map_block(bytes);
  const std::size_t block_bytes = block->bytes;
  auto* const memory = reinterpret_cast<std::byte*>(block);
  // The collector scans the padding too.
  new (memory + bytes - sizeof(Value)) Value();
  new (memory + sizeof(LargeObject)) Header(header);
  return new (memory) LargeObject(block_bytes);
}

void LargeObject::operator delete(LargeObject* object, std::destroying_delete_t) {
  const std::size_t bytes = object->block_bytes_;
  object->~LargeObject();
  const std::lock_guard guard(idle_lock);
  idle_blocks = new (object) IdleBlock{bytes, idle_blocks};
}

void LargeObject::release_idle_blocks() { release_blocks(SIZE_MAX); }

void LargeObject::trace(gc::Visitor& visitor) {
  if (header().holds_values()) visitor.visit_body(header());
}

}  // namespace fuda
