// The folder of compiled units. All of it is disposable, and any of it may vanish at any time.
//
//   KEY.so                 a shared object, and after it a digest of the key and the object
//   work-XXXXXX/           one build's files
//   failed.c, failed.log   the last unit that did not compile, and what the compiler said
//   lock                   has a byte locked for each key that is being built
//
// An entry gets its name by a rename, so no run sees part of one, and its digest is checked before
// it is loaded.

#pragma once

#include <cstdint>
#include <string>
#include <utility>

namespace fuda::toolchain {

class Cache {
 public:
  static constexpr std::uint64_t capacity = std::uint64_t{128} << 20;

  // The user's own, which is made if need be. Throws Obstacle unless it is private and writable.
  static Cache of_user();

  explicit Cache(std::string folder) : folder_(std::move(folder)) {}

  const std::string& folder() const { return folder_; }
  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  std::string entry(const std::string& key) const { return path(key + ".so"); }

  // Whether the entry is there and whole. If so, it counts as used now.
  bool has(const std::string& key) const;

  // These two throw Obstacle. `object` is a file in a work folder.
  std::string make_work_folder() const;
  void add(const std::string& key, const std::string& object) const;

  // Removes what killed runs have left, and then the least recently used of what does not fit.
  void trim() const;

 private:
  std::string folder_;
};

}  // namespace fuda::toolchain
