#include "vm/native/toolchain/compiler.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>
#include <string_view>

#include "vm/native/toolchain/host.h"

namespace fuda::toolchain {
namespace {

constexpr const char* fixed_flags[] = {
    // What `Source` promises.
    "-fwrapv", "-fno-strict-aliasing", "-ffp-contract=off",
    // Fast code, whatever the distribution turns on.
    "-fno-math-errno", "-fno-tree-slp-vectorize", "-fno-stack-protector",
    "-fno-semantic-interposition", "-Wl,-Bsymbolic",
    // A fast build. What the object needs of the C library, the running Fuda has loaded already.
    "-w", "-pipe", "-nostdlib", "-shared", "-fPIC"};

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (end > 0) parts.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return parts;
}

bool is_program(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
         access(path.c_str(), X_OK) == 0;
}

// The relative folders of a PATH are passed over: the user has not asked to run anything there.
std::optional<std::string> find_program(const std::string& name) {
  if (name.find('/') != std::string::npos) {
    return is_program(name) ? std::optional(absolute(name)) : std::nullopt;
  }
  for (std::string& path : split(setting("PATH"), ":")) {
    path += "/" + name;
    if (path.starts_with('/') && is_program(path)) return path;
  }
  return std::nullopt;
}

std::vector<std::string> compiler_words() {
  std::vector<std::string> words = split(setting("FUDA_CC"), " \t\n");
  if (!words.empty()) {
    const std::optional<std::string> path = find_program(words[0]);
    if (!path) throw Obstacle("no C compiler: FUDA_CC is " + words[0] + ", which cannot be run");
    words[0] = *path;
    return words;
  }
  for (const char* const name : {"cc", "gcc", "clang"}) {
    if (const std::optional<std::string> path = find_program(name)) return {*path};
  }
  throw Obstacle("no C compiler: FUDA_CC is not set, and cc, gcc and clang are not on the PATH");
}

std::string file_identity(const std::string& path) {
  std::array<char, PATH_MAX> real{};
  struct stat status {};
  if (realpath(path.c_str(), real.data()) == nullptr || stat(real.data(), &status) != 0) return "";
  return real.data() + (" " + std::to_string(status.st_size)) + " " +
         std::to_string(status.st_mtim.tv_sec) + "." + std::to_string(status.st_mtim.tv_nsec);
}

}  // namespace

Compiler::Compiler() : words_(compiler_words()) {
  for (const std::string& word : words_) {
    name_ += (name_.empty() ? "" : " ") + word;
    // In "ccache gcc", the compiler is not the first word.
    if (const auto path = find_program(word)) identity_ += file_identity(*path) + "\n";
  }
}

std::vector<std::string> Compiler::command(const Source& source) const {
  std::vector<std::string> words = words_;
  words.push_back("-O" + std::to_string(source.optimisation));
  words.insert(words.end(), std::begin(fixed_flags), std::end(fixed_flags));
  words.insert(words.end(), source.flags.begin(), source.flags.end());
  return words;
}

std::chrono::milliseconds Compiler::time_limit(const Source& source, Priority priority) {
  using std::chrono::milliseconds;
  if (const long given = std::atol(setting("FUDA_CC_MILLISECONDS").c_str()); given > 0) {
    return milliseconds(std::min<long>(given, INT_MAX));
  }
  const milliseconds limit = std::chrono::seconds(10) + milliseconds(source.text.size() / 4);
  return priority == Priority::background ? 6 * limit : limit;
}

}  // namespace fuda::toolchain
