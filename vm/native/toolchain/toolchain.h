// Turns C text into code that is loaded in the running VM. This folder knows nothing of Lisp.
//
//   compiler.h  finds the C compiler                   cache.h   keeps what it has built
//   keeper.h    sees one build through to the cache    digest.h  names and seals the entries
//   host.h      files and commands
//
// Every function may be called from any thread. None throws, writes to the program's streams or
// touches the Lisp heap, and nothing is done before the first call.

#pragma once

#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace fuda::toolchain {

// The text includes no header. It may call the C library and libm, but reaches Fuda only through
// pointers that it is given. Signed arithmetic wraps, any pointer may alias any other, and
// floating-point operations are never fused.
struct Source {
  std::string text;
  int optimisation = 2;                 // 0 to 3.
  std::vector<std::string> flags = {};  // For both GCC and Clang.
};

// A loaded shared object. It has static data of its own, even if an equal source is loaded too.
class Library {
 public:
  explicit Library(void* handle) : handle_(handle) {}

  // Null if there is no such symbol.
  void* find(const char* name) const;
  void unload() const;

 private:
  void* handle_;
};

// The instructions of the exported function that starts at `entry`; empty if there is none.
std::span<const std::byte> function_at(const void* entry);

// Why nothing can be compiled, or nothing if that is worth trying. It runs no compiler, but gives
// up on one that has only ever failed.
std::optional<std::string> obstacle();

// Builds and calls a small function. `detail` names the compiler, or else says what went wrong.
struct Trial {
  bool works;
  std::string detail;
};
Trial try_compiler();

// Loads what this or an earlier run has built. It starts no compiler.
std::optional<Library> find_cached(const Source& source);

enum class Priority { foreground, background };

// One compilation. It goes on into the cache even if this object, or the program, ends first.
class Build {
 public:
  // Returns at once. A build that finds its result in the cache, or meets an obstacle, is done
  // already. Any other calls `when_done` later, on a thread that is no worker of the VM.
  Build(const Source& source, Priority priority, void (*when_done)() = nullptr);

  // One atomic load.
  bool is_done() const;

  // Whether it is done. A compiler that hangs is ended, so every build is done in time.
  bool wait_for(std::chrono::milliseconds patience) const;

  // Waits until it is done. With no library, `failure` says why.
  std::optional<Library> finish();
  std::string failure() const;

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace fuda::toolchain
