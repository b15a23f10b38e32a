// One collection, by one thread or by several. Private to gc/.

#pragma once

#include <atomic>
#include <cstddef>

#include "gc/space.h"
#include "gc/team.h"

namespace fuda {

// What a thread traces before anything else, since it is in that thread's cache. Either may be
// null.
struct OwnRoots {
  Local* local;
  const Pinned* running;
};

struct Plan {
  bool is_full;
  unsigned helpers;  // The most other threads that may take part.
  bool is_long;      // It is worth waking them for.
};

class Collector {
 public:
  Collector(Spaces& spaces, void (*call_helpers)(bool is_long))
      : spaces_(spaces), call_helpers_(call_helpers) {}

  // Copies the nursery's survivors to the old space or, if full, everything live to the spare
  // space, which becomes the old one. Returns the effort: the bytes that were copied, and those of
  // the roots.
  std::size_t collect(const Plan& plan, OwnRoots own);
  bool help(OwnRoots own);
  bool was_helped() const { return was_helped_; }

 private:
  template <bool Full, bool Shared>
  friend class Copier;

  Space& destination() const { return is_full_ ? spaces_.spare : spaces_.old; }
  bool has_room_for_team(unsigned helpers) const;
  template <bool Shared>
  void copy(OwnRoots own, bool leads, Team::Round round);

  Spaces& spaces_;
  void (*const call_helpers_)(bool is_long);
  bool is_full_ = false;
  bool was_helped_ = false;
  std::atomic<std::size_t> effort_ = 0;
  Lock destination_lock_;
  Team team_;
};

}  // namespace fuda
