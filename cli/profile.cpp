#include "cli/profile.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <set>

#include "cli/sampler.h"
#include "vm/io/descriptor.h"

namespace fuda::cli {
namespace {

constexpr std::size_t most_profile_rows = 20;

struct ProfileRow {
  std::string name;
  std::uint64_t self = 0;
  std::uint64_t total = 0;
  std::uint64_t native = 0;
};

std::string percent(std::uint64_t part, std::uint64_t whole) {
  if (whole == 0) return "       -";
  std::array<char, 16> text{};
  std::snprintf(text.data(), text.size(), "%7.1f%%",
                100.0 * static_cast<double>(part) / static_cast<double>(whole));
  return text.data();
}

std::vector<ProfileRow> function_rows(const Profile& profile) {
  std::map<std::string, ProfileRow> by_name;
  for (const auto& [stack, ticks] : profile.stacks) {
    for (const std::string& name : std::set(stack.begin(), stack.end()))
      by_name[name].total += ticks.all;
    by_name[stack.back()].self += ticks.all;
    by_name[stack.back()].native += ticks.native;
  }
  std::vector<ProfileRow> rows;
  for (const auto& [name, row] : by_name) rows.emplace_back(row).name = name;
  return rows;
}

template <class Figures>
std::string profile_table(const char* heading, std::vector<ProfileRow> rows, Figures figures) {
  if (rows.empty()) return "";
  std::ranges::stable_sort(rows, std::greater(),
                           [](const ProfileRow& row) { return std::pair(row.self, row.total); });
  std::string text = heading;
  for (std::size_t i = 0; i < std::min(rows.size(), most_profile_rows); ++i) {
    text += figures(rows[i]) + "  " + rows[i].name + "\n";
  }
  if (rows.size() <= most_profile_rows) return text;
  return text + "  ... " + std::to_string(rows.size() - most_profile_rows) + " more\n";
}

std::string profile_report(const Profile& profile) {
  std::uint64_t all = 0;
  for (const auto& [stack, ticks] : profile.stacks) all += ticks.all;
  std::vector<ProfileRow> lines;
  for (const auto& [name, ticks] : profile.lines) lines.push_back({name, ticks});

  std::array<char, 32> seconds{};
  std::snprintf(seconds.data(), seconds.size(), "%.2f", profile.seconds);
  return "profile: " + std::to_string(all) + " samples in " + seconds.data() + " s of CPU time\n" +
         profile_table("\n    self   total  native  function\n", function_rows(profile),
                       [all](const ProfileRow& row) {
                         return percent(row.self, all) + percent(row.total, all) +
                                percent(row.native, row.self);
                       }) +
         profile_table("\n    self  line\n", lines,
                       [all](const ProfileRow& row) { return percent(row.self, all); });
}

// A line such as "main;sort;less 12" for each stack.
std::string folded_stacks(const Profile& profile) {
  std::string text;
  for (const auto& [stack, ticks] : profile.stacks) {
    for (std::string name : stack) {
      std::ranges::replace_if(
          name, [](char byte) { return byte == ';' || byte == '\n' || byte == '\r'; }, '_');
      text += name + ";";
    }
    text.back() = ' ';
    text += std::to_string(ticks.all) + "\n";
  }
  return text;
}

struct {
  bool prints_report = false;
  std::string stacks_path;
  std::FILE* stacks = nullptr;
} wanted_profile;

[[noreturn]] void fail_to_write_stacks() {
  throw std::runtime_error(failure_message("write", wanted_profile.stacks_path, errno));
}

}  // namespace

void start_profile(const Options& options) {
  if (!options.profile && !options.stacks_file) return;
  // A wrong name shows at once, and not after a long run.
  if (options.stacks_file) {
    wanted_profile.stacks_path = *options.stacks_file;
    wanted_profile.stacks = std::fopen(options.stacks_file->c_str(), "we");
    if (wanted_profile.stacks == nullptr) fail_to_write_stacks();
  }
  wanted_profile.prints_report = options.profile;
  start_sampling();
}

void finish_profile() {
  if (!wanted_profile.prints_report && wanted_profile.stacks == nullptr) return;
  const Profile profile = finish_sampling();
  if (wanted_profile.prints_report) std::fputs(profile_report(profile).c_str(), stderr);
  if (wanted_profile.stacks == nullptr) return;
  const std::string text = folded_stacks(profile);
  const bool is_written =
      std::fwrite(text.data(), 1, text.size(), wanted_profile.stacks) == text.size();
  if (std::fclose(wanted_profile.stacks) != 0 || !is_written) fail_to_write_stacks();
}

}  // namespace fuda::cli
