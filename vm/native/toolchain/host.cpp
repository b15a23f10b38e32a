#include "vm/native/toolchain/host.h"

#include <dirent.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstring>

namespace fuda::toolchain {
namespace {

// A copy, because `putenv` may change the original under another thread. The strings stay.
const std::vector<char*>* const first_environment = [] {
  char** end = environ;
  while (*end != nullptr) ++end;
  return new std::vector<char*>(environ, end);
}();

}  // namespace

void cannot(std::string_view action, const std::string& path) {
  const int error = errno;
  throw Obstacle("cannot " + std::string(action) + " " + path + ": " + std::strerror(error));
}

std::string setting(std::string_view name) {
  const std::string start = std::string(name) + "=";
  for (const std::string_view entry : *first_environment) {
    if (entry.starts_with(start)) return std::string(entry.substr(start.size()));
  }
  return "";
}

std::string absolute(const std::string& path) {
  std::array<char, PATH_MAX> here{};
  if (path.starts_with('/') || getcwd(here.data(), here.size()) == nullptr) return path;
  return here.data() + ("/" + path);
}

OpenFile::OpenFile(const std::string& path, int flags)
    : number_(open(path.c_str(), flags | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0600)) {}

OpenFile::~OpenFile() {
  if (number_ >= 0) close(number_);
}

std::optional<std::string> read_whole(const std::string& path, std::size_t most) {
  const OpenFile file(path, O_RDONLY);
  struct stat status {};
  if (fstat(file.number(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  if (static_cast<std::size_t>(status.st_size) > most) return std::nullopt;
  std::string bytes(status.st_size, '\0');
  if (read(file.number(), bytes.data(), bytes.size()) != status.st_size) return std::nullopt;
  return bytes;
}

void write_whole(const std::string& path, std::string_view bytes) {
  const OpenFile file(path, O_WRONLY | O_CREAT | O_TRUNC);
  if (file.number() < 0) cannot("write", path);
  while (!bytes.empty()) {
    const ssize_t count = write(file.number(), bytes.data(), bytes.size());
    if (count < 0) cannot("write", path);
    bytes.remove_prefix(count);
  }
}

std::vector<std::string> paths_in(const std::string& folder) {
  std::vector<std::string> paths;
  DIR* const listing = opendir(folder.c_str());
  if (listing == nullptr) return paths;
  while (const dirent* const entry = readdir(listing)) {
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") paths.push_back(folder + "/" + entry->d_name);
  }
  closedir(listing);
  return paths;
}

void remove_path(const std::string& path) {
  if (unlink(path.c_str()) == 0 || errno != EISDIR) return;
  for (const std::string& file : paths_in(path)) unlink(file.c_str());
  rmdir(path.c_str());
}

std::optional<pid_t> spawn(const std::string& file, std::vector<std::string> words,
                           const std::string& log, const std::string& scratch) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  std::string temporary = "TMPDIR=" + scratch;
  std::vector<char*> environment = {temporary.data()};
  for (char* const entry : *first_environment) {
    if (!std::string_view(entry).starts_with("TMPDIR=")) environment.push_back(entry);
  }
  environment.push_back(nullptr);

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);

  sigset_t signals;
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigemptyset(&signals);
  posix_spawnattr_setsigmask(&attributes, &signals);
  for (const int ignored : {SIGPIPE, SIGCHLD}) sigaddset(&signals, ignored);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);

  pid_t child = 0;
  const int error =
      posix_spawn(&child, file.c_str(), &files, &attributes, arguments.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (error == 0) return child;
  errno = error;
  return std::nullopt;
}

}  // namespace fuda::toolchain
