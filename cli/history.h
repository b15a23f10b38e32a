// What was typed at the REPL, kept between runs in $XDG_STATE_HOME/fuda/history.
//
// Each line is appended as soon as it is typed, so neither a crash nor a second REPL loses any. A
// line that continues an entry starts with a tab. The REPL works without the file, so trouble with
// it is passed over.

#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace fuda::cli {

class HistoryFile {
 public:
  static constexpr std::size_t most_entries = 1000;

  HistoryFile();

  // The latest entries, oldest first. It trims a file that has many more.
  std::vector<std::string> load() const;
  void append(std::string_view text, bool continues_entry) const;

 private:
  std::filesystem::path path_;  // Empty if the user has no home folder.
};

}  // namespace fuda::cli
