#include "cli/history.h"

#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <memory>

namespace fuda::cli {
namespace {

namespace fs = std::filesystem;

fs::path state_folder() {
  const char* const state = std::getenv("XDG_STATE_HOME");
  if (state != nullptr && *state == '/') return state;
  const char* const home = std::getenv("HOME");
  return home != nullptr && *home != '\0' ? fs::path(home) / ".local/state" : fs::path();
}

std::string encode(std::string_view text, bool continues_entry) {
  std::string lines = continues_entry ? "\t" : "";
  for (const char byte : text) {
    if (lines.empty() && byte == '\t') continue;
    lines += byte;
    if (byte == '\n') lines += '\t';
  }
  return lines + '\n';
}

std::vector<std::string> read_entries(const fs::path& path) {
  std::vector<std::string> entries;
  const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "re"), std::fclose);
  if (!file) return entries;
  int previous = '\n';
  for (int byte = 0; (byte = std::getc(file.get())) != EOF; previous = byte) {
    if (previous == '\n' && byte == '\t' && !entries.empty()) {
      entries.back() += '\n';
    } else if (byte != '\n') {
      if (previous == '\n') entries.emplace_back();
      entries.back() += static_cast<char>(byte);
    }
  }
  return entries;
}

// Only the user may read the file, since people type passwords too.
bool write_file(const fs::path& path, std::string_view text, int flags) {
  const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | flags, 0600);
  if (descriptor < 0) return false;
  const ssize_t written = write(descriptor, text.data(), text.size());
  return close(descriptor) == 0 && written == static_cast<ssize_t>(text.size());
}

void replace_file(const fs::path& path, const std::vector<std::string>& entries) {
  std::string text;
  for (const std::string& entry : entries) text += encode(entry, false);
  const fs::path draft = path.string() + "." + std::to_string(getpid());
  std::error_code ignored;
  if (write_file(draft, text, O_TRUNC)) fs::rename(draft, path, ignored);
  fs::remove(draft, ignored);
}

}  // namespace

HistoryFile::HistoryFile() {
  const fs::path folder = state_folder();
  if (folder.empty()) return;
  path_ = folder / "fuda/history";
  std::error_code ignored;
  fs::create_directories(path_.parent_path(), ignored);
}

std::vector<std::string> HistoryFile::load() const {
  std::vector<std::string> entries = read_entries(path_);
  const std::size_t count = entries.size();
  if (count > most_entries) entries.erase(entries.begin(), entries.end() - most_entries);
  if (count > 2 * most_entries) replace_file(path_, entries);
  return entries;
}

void HistoryFile::append(std::string_view text, bool continues_entry) const {
  write_file(path_, encode(text, continues_entry), O_APPEND);
}

}  // namespace fuda::cli
