#include "vm/native/toolchain/cache.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <vector>

#include "vm/native/toolchain/digest.h"
#include "vm/native/toolchain/host.h"

namespace fuda::toolchain {
namespace {

constexpr std::time_t seconds_until_abandoned = 3600;
constexpr std::size_t most_entries = 4000;  // Keeps `trim` quick.

std::string user_cache_folder() {
  // The XDG specification has a relative path ignored.
  const std::string base = setting("XDG_CACHE_HOME");
  if (base.starts_with('/')) return base + "/fuda";
  const std::string home = setting("HOME");
  if (home.empty()) throw Obstacle("no cache: neither XDG_CACHE_HOME nor HOME is set");
  return absolute(home) + "/.cache/fuda";
}

void make_folders(const std::string& path) {
  for (std::size_t end = 0; end != std::string::npos;) {
    end = path.find('/', end + 1);
    const std::string folder = path.substr(0, end);
    if (access(folder.c_str(), F_OK) != 0 && mkdir(folder.c_str(), 0700) != 0 && errno != EEXIST) {
      cannot("make the cache", path);
    }
  }
}

bool others_can_write(const struct stat& status) {
  return (status.st_mode & (S_IWGRP | S_IWOTH)) != 0;
}

// Whoever can put a file there can run code as this user.
void require_privacy(const std::string& folder) {
  struct stat link {};
  struct stat status {};
  if (lstat(folder.c_str(), &link) != 0 || stat(folder.c_str(), &status) != 0) {
    cannot("use the cache", folder);
  }
  const auto refuse = [&](const char* why) { throw Obstacle("the cache " + folder + why); };
  if (!S_ISDIR(status.st_mode)) refuse(" is not a folder");
  if (link.st_uid != geteuid() || status.st_uid != geteuid()) refuse(" belongs to another user");
  if (others_can_write(status)) refuse(" can be written by other users");
  if (access(folder.c_str(), R_OK | W_OK | X_OK) != 0) cannot("write the cache", folder);
  if ((status.st_mode & (S_IRWXG | S_IRWXO)) != 0) chmod(folder.c_str(), S_IRWXU);
}

}  // namespace

Cache Cache::of_user() {
  const std::string folder = user_cache_folder();
  if (access(folder.c_str(), F_OK) != 0) make_folders(folder);
  require_privacy(folder);
  return Cache(folder);
}

bool Cache::has(const std::string& key) const {
  const std::string file = entry(key);
  struct stat status {};
  if (lstat(file.c_str(), &status) != 0 || status.st_uid != geteuid()) return false;
  const std::optional<std::string> bytes = read_whole(file, capacity);
  if (!bytes || bytes->size() <= digest_size || others_can_write(status)) return false;
  const std::string_view object = std::string_view(*bytes).substr(0, bytes->size() - digest_size);
  if (!bytes->ends_with(digest_parts({key, object}))) return false;
  utimensat(AT_FDCWD, file.c_str(), nullptr, 0);
  return true;
}

std::string Cache::make_work_folder() const {
  // The user may have removed the cache while the program was running.
  make_folders(folder_);
  require_privacy(folder_);
  std::string work = path("work-XXXXXX");
  if (mkdtemp(work.data()) == nullptr) cannot("write the cache", folder_);
  return work;
}

void Cache::add(const std::string& key, const std::string& object) const {
  const std::optional<std::string> bytes = read_whole(object, capacity);
  if (!bytes || !bytes->starts_with("\177ELF")) {
    throw Obstacle("the C compiler made no shared object");
  }
  const std::string sealed = object + ".sealed";
  write_whole(sealed, *bytes + digest_parts({key, *bytes}));
  const std::string file = entry(key);
  if (std::rename(sealed.c_str(), file.c_str()) == 0) return;
  remove_path(file);
  if (std::rename(sealed.c_str(), file.c_str()) != 0) cannot("write", file);
}

void Cache::trim() const {
  struct File {
    std::time_t used;
    std::uint64_t size;
    std::string path;
  };
  std::vector<File> files;
  for (std::string& path : paths_in(folder_)) {
    struct stat status {};
    if (lstat(path.c_str(), &status) != 0) continue;
    if (!S_ISDIR(status.st_mode)) {
      files.push_back(
          {status.st_mtime, static_cast<std::uint64_t>(status.st_size), std::move(path)});
    } else if (std::time(nullptr) - status.st_mtime > seconds_until_abandoned) {
      remove_path(path);
    }
  }
  std::ranges::sort(files, std::greater(), &File::used);
  std::uint64_t total = 0;
  std::size_t count = 0;
  for (const File& file : files) {
    if (total + file.size > capacity || count == most_entries) {
      remove_path(file.path);
    } else {
      total += file.size;
      ++count;
    }
  }
}

}  // namespace fuda::toolchain
