#include "vm/native/toolchain/keeper.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>

#include "vm/native/toolchain/host.h"

namespace fuda::toolchain {
namespace {

constexpr const char* keeper_name = "fuda (compiling)";
constexpr int background_niceness = 12;  // A fifteenth of a core that the program wants too.

constinit std::atomic<bool> can_start_keepers{false};

// Keeps many short runs of one program from each compiling the same unit. The lock ends with its
// holder, and nothing but time is lost without it.
void await_turn(const OpenFile& locks, const Job& job) {
  struct flock byte {};
  byte.l_type = F_WRLCK;
  byte.l_start = std::stol(job.key.substr(0, 7), nullptr, 16);
  byte.l_len = 1;
  const bool can_wait = job.priority == Priority::background;
  poll_for(can_wait ? job.time_limit : std::chrono::milliseconds(0),
           [&] { return fcntl(locks.number(), F_OFD_SETLK, &byte) == 0 || errno != EAGAIN; });
}

Outcome run_compiler(const Job& job, const std::string& work) {
  std::vector<std::string> words = job.command;
  words.insert(words.end(), {work + "/unit.c", "-o", work + "/unit.so", "-lgcc"});
  const std::optional<pid_t> compiler = spawn(words[0], words, work + "/log", work);
  if (!compiler) cannot("run", words[0]);
  int status = -1;
  if (poll_for(job.time_limit, [&] { return waitpid(*compiler, &status, WNOHANG) != 0; })) {
    return status == 0 ? Outcome::built : Outcome::failed;
  }
  kill(-*compiler, SIGKILL);
  waitpid(*compiler, nullptr, 0);
  return Outcome::timed_out;
}

Outcome build_entry(const Job& job, const std::string& work) {
  const OpenFile locks(job.cache.path("lock"), O_RDWR | O_CREAT);
  await_turn(locks, job);
  if (job.cache.has(job.key)) return Outcome::built;
  const Outcome outcome = run_compiler(job, work);
  if (outcome == Outcome::built) job.cache.add(job.key, work + "/unit.so");
  return outcome;
}

// Only a want of memory is thrown.
Outcome keep(const Job& job, const std::string& work) {
  Outcome outcome = Outcome::failed;
  try {
    outcome = build_entry(job, work);
  } catch (const Obstacle& obstacle) {
    const OpenFile log(work + "/log", O_WRONLY | O_CREAT | O_TRUNC);
    dprintf(log.number(), "%s\n", obstacle.what());
  }
  if (outcome != Outcome::built) {
    std::rename((work + "/unit.c").c_str(), job.cache.path("failed.c").c_str());
    std::rename((work + "/log").c_str(), job.cache.path("failed.log").c_str());
  }
  remove_path(work);
  job.cache.trim();
  return outcome;
}

// Nothing if no keeper could be started.
std::optional<Outcome> hand_to_keeper(const Job& job, const std::string& work) {
  std::vector<std::string> words = {keeper_name,
                                    work,
                                    job.cache.folder(),
                                    job.key,
                                    std::to_string(job.time_limit.count()),
                                    job.priority == Priority::background ? "background" : "now"};
  words.insert(words.end(), job.command.begin(), job.command.end());
  const std::optional<pid_t> keeper = spawn("/proc/self/exe", words, "/dev/null", work);
  if (!keeper) return std::nullopt;
  int status = 0;
  // The status is lost if Fuda was started with SIGCHLD ignored.
  if (waitpid(*keeper, &status, 0) < 0 || !WIFEXITED(status)) {
    remove_path(work);
    return job.cache.has(job.key) ? Outcome::built : Outcome::failed;
  }
  for (const Outcome outcome : {Outcome::built, Outcome::failed, Outcome::timed_out}) {
    if (WEXITSTATUS(status) == static_cast<int>(outcome)) return outcome;
  }
  return std::nullopt;
}

}  // namespace

Outcome carry_out(const Job& job, const std::string& text) {
  const std::string work = job.cache.make_work_folder();
  try {
    write_whole(work + "/unit.c", text);
  } catch (const Obstacle&) {
    remove_path(work);
    throw;
  }
  // On Linux this concerns only the calling thread, and what it starts.
  if (job.priority == Priority::background) {
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + background_niceness);
  }
  if (can_start_keepers) {
    if (const std::optional<Outcome> outcome = hand_to_keeper(job, work)) return *outcome;
    can_start_keepers = false;
  }
  return keep(job, work);
}

std::string last_complaint(const Cache& cache) {
  constexpr std::size_t longest = 200;
  const std::string log = read_whole(cache.path("failed.log"), 1 << 20).value_or("");
  const std::size_t error = log.find("error");
  const std::size_t start = error == std::string::npos ? 0 : log.rfind('\n', error) + 1;
  return log.substr(start, std::min(log.find('\n', start) - start, longest));
}

std::optional<int> serve_as_keeper(std::span<const std::string> command_line) {
  constexpr std::size_t before_command = 6;
  if (command_line.size() <= before_command || command_line[0] != keeper_name) {
    can_start_keepers = true;
    return std::nullopt;
  }
  const Job job{Cache(command_line[2]),
                command_line[3],
                {command_line.begin() + before_command, command_line.end()},
                std::chrono::milliseconds(std::stol(command_line[4])),
                command_line[5] == "background" ? Priority::background : Priority::foreground};
  return static_cast<int>(keep(job, command_line[1]));
}

}  // namespace fuda::toolchain
