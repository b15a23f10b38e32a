// Objects that are too large to be worth copying. Private to gc/.

#pragma once

#include <cstddef>
#include <new>

#include "gc/pinned.h"

namespace fuda {

// Owns the large object that follows it in a block of pages. So the collector marks and sweeps it
// like any Pinned object, and scans it once as a changed one after it has been filled.
class LargeObject final : public Pinned {
 public:
  // Throws HeapExhausted.
  static LargeObject* make(Header header);
  static LargeObject* owning(Word* object) { return reinterpret_cast<LargeObject*>(object) - 1; }

  // A dead object's block is kept for the next of about its size, which saves the page faults.
  static void operator delete(LargeObject* object, std::destroying_delete_t);
  static void release_idle_blocks();

  Header& header() { return *reinterpret_cast<Header*>(this + 1); }
  void trace(gc::Visitor& visitor) override;

 private:
  explicit LargeObject(std::size_t block_bytes)
      : Pinned(Kind::internal), block_bytes_(block_bytes) {}

  const std::size_t block_bytes_;
};

}  // namespace fuda
