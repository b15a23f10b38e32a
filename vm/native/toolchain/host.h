// The files and commands of the toolchain. Unlike the VM's streams, these work on any thread, and
// while the program is ending.

#pragma once

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace fuda::toolchain {

// Its message says why code cannot be compiled.
struct Obstacle : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Throws an Obstacle such as "cannot write PATH: No space left on device", by errno.
[[noreturn]] void cannot(std::string_view action, const std::string& path);

// An environment variable as it was when Fuda started; empty if it was not set.
std::string setting(std::string_view name);

// The toolchain's paths are absolute, since the program may change its working directory.
std::string absolute(const std::string& path);

class OpenFile {
 public:
  // `flags` are those of open(2). A new file is private, and a symbolic link is not followed.
  OpenFile(const std::string& path, int flags);
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile();

  int number() const { return number_; }  // Negative if it could not be opened.

 private:
  int number_;
};

// Nothing unless it is a regular file of at most `most` bytes.
std::optional<std::string> read_whole(const std::string& path, std::size_t most);

// Throws Obstacle.
void write_whole(const std::string& path, std::string_view bytes);

std::vector<std::string> paths_in(const std::string& folder);

// Removes a file, or a folder with the files in it.
void remove_path(const std::string& path);

// Starts `file` in a process group of its own, which Ctrl-C does not reach. It gets none of the
// program's descriptors, writes both its streams to `log`, and has `scratch` for its TMPDIR.
std::optional<pid_t> spawn(const std::string& file, std::vector<std::string> words,
                           const std::string& log, const std::string& scratch);

// Whether `is_ready` gave true in time.
template <class Test>
bool poll_for(std::chrono::milliseconds patience, Test is_ready) {
  const auto start = std::chrono::steady_clock::now();
  while (!is_ready()) {
    const auto waited = std::chrono::steady_clock::now() - start;
    if (waited >= patience) return false;
    const timespec nap{0, waited < std::chrono::seconds(1) ? 2'000'000 : 20'000'000};
    nanosleep(&nap, nullptr);
  }
  return true;
}

}  // namespace fuda::toolchain
