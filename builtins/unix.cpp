// Commands, the environment, clocks and system calls.

#include <fcntl.h>
#include <pwd.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <ctime>
#include <string>

#include "builtins/builtin.h"
#include "builtins/session.h"
#include "builtins/text.h"
#include "vm/io/descriptor.h"
#include "vm/process/waiting.h"
#include "vm/variables.h"

namespace fuda {
namespace {

thread_local int last_errno = 0;

// The system's own count of its children's time includes the C compiler's.
constinit std::atomic<std::int64_t> command_microseconds = 0;

std::int64_t microseconds_of(const rusage& usage) {
  return (std::int64_t{usage.ru_utime.tv_sec} + usage.ru_stime.tv_sec) * 1'000'000 +
         usage.ru_utime.tv_usec + usage.ru_stime.tv_usec;
}

// The system would take a NUL for the end of the text.
std::string c_string(StringLike text) {
  if (text.view().find('\0') != std::string_view::npos) wrong_type(text, "a string with no NUL");
  return std::string(text.view());
}

[[noreturn]] void fail_to(std::string_view action, Value culprit, int error) {
  last_errno = error;
  fail(Fault::io, culprit, failure_message(action, "{}", error));
}

long noting_error(long result) {
  if (result == -1) last_errno = errno;
  return result;
}

// Returns 0 or an errno number.
int start_shell(std::string command, pid_t& child) {
  // Fuda ignores these signals, which a pipeline must not inherit.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGPIPE);
  sigaddset(&signals, SIGXFSZ);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  std::string name = "sh";
  std::string flag = "-c";
  char* const arguments[] = {name.data(), flag.data(), command.data(), nullptr};
  const int error = posix_spawn(&child, "/bin/sh", nullptr, &attributes, arguments, environ);
  posix_spawnattr_destroy(&attributes);
  return error;
}

pid_t start_command(StringLike command) {
  // Standard output must keep its order, whereas other stuck output may wait for this very reader.
  OutputBuffer::standard().drain(WhenFull::retry);
  OutputBuffer::drain_all(WhenFull::leave_waiting);
  const std::lock_guard hold(environment_mutex);
  pid_t child = 0;
  if (const int error = start_shell(c_string(command), child)) fail_to("run", command, error);
  return child;
}

// Ctrl-C reaches the command too, so the wait goes on through it.
int await_command(pid_t child, Value command) {
  constexpr int killed_by_signal = 128;
  OutputBuffer::drain_all(WhenFull::leave_waiting);
  int status = 0;
  pid_t ended = 0;
  rusage usage{};
  while ((ended = wait4(child, &status, others_exist() ? WNOHANG : 0, &usage)) < 0) {
    if (errno != EINTR) fail_to("wait for", command, errno);
  }
  if (ended == 0) retry_soon();
  command_microseconds += microseconds_of(usage);
  return WIFSIGNALED(status) ? killed_by_signal + WTERMSIG(status) : WEXITSTATUS(status);
}

Value environment_value(const std::string& name) {
  const std::lock_guard hold(environment_mutex);
  const char* const value = std::getenv(name.c_str());
  if (value == nullptr) return nil();
  return String::make(value);
}

std::int64_t cpu_microseconds() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return microseconds_of(usage) + command_microseconds;
}

std::tm local_time() {
  const std::time_t now = std::time(nullptr);
  std::tm time{};
  const std::lock_guard hold(environment_mutex);
  tzset();
  localtime_r(&now, &time);
  return time;
}

// A string is passed as a copy with a NUL after it, and then gets what the call left in the copy.
long system_call(Fixnum number, Rest arguments) {
  std::array<long, 6> words{};
  std::array<std::string, words.size()> copies;
  if (arguments.size() > words.size()) {
    fail(Fault::number_of_arguments, nil(), "a system call takes at most 6 arguments");
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].is<String>()) {
      copies[i] = arguments[i].as<String>().view();
      words[i] = reinterpret_cast<long>(copies[i].data());
    } else if (arguments[i].is<Fixnum>()) {
      words[i] = arguments[i].as<Fixnum>().get();
    } else {
      wrong_type(arguments[i], "a fixnum or a string");
    }
  }
  OutputBuffer::drain_all(WhenFull::retry);
  const long result = noting_error(
      syscall(number.get(), words[0], words[1], words[2], words[3], words[4], words[5]));
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    if (arguments[i].is<String>()) std::ranges::copy(copies[i], arguments[i].as<String>().data());
  }
  return result;
}

Value own_path() {
  std::array<char, PATH_MAX> path;
  const ssize_t size = readlink("/proc/self/exe", path.data(), path.size());
  return String::make(size > 0 ? std::string_view(path.data(), path.data() + size) : "fuda");
}

SystemVariable utilisp_path("utilisp_path", "The file name of the running Fuda.", own_path);

}  // namespace

BUILTIN("%start-command", "(%start-command command)", "The process ID of a new shell.",
        [](StringLike command) -> Fixnum { return start_command(command); });

BUILTIN("%await-command", "(%await-command id command)", "That shell's exit status.",
        [](Fixnum child, Value command) -> Fixnum {
          return await_command(static_cast<pid_t>(child.get()), command);
        });

BUILTIN("cd", "(cd [folder])",
        "Changes the working directory to folder, or to $HOME. Returns 0, or -1 on failure.",
        [](std::optional<StringLike> folder) -> Fixnum {
          const std::lock_guard hold(environment_mutex);
          const char* const home = std::getenv("HOME");
          const std::string path = folder ? c_string(*folder) : home != nullptr ? home : "";
          return noting_error(chdir(path.c_str()));
        });

BUILTIN("getenv", "(getenv name)", "The value of an environment variable, or nil if it is not set.",
        [](StringLike name) { return environment_value(c_string(name)); });

BUILTIN("putenv", "(putenv name value)", "Sets an environment variable, and returns t.",
        [](StringLike name, StringLike value) {
          const std::lock_guard hold(environment_mutex);
          if (setenv(c_string(name).c_str(), c_string(value).c_str(), 1) != 0) {
            wrong_type(name, "a name that is not empty and has no =");
          }
          return true;
        });

BUILTIN("getpid", "(getpid)", "The Unix process ID of Fuda.", []() -> Fixnum { return getpid(); });

BUILTIN("userid", "(userid)", "The user's login name, or the user ID as a string if it has none.",
        [] {
          const std::lock_guard hold(environment_mutex);
          const passwd* const user = getpwuid(getuid());
          return String::make(user != nullptr ? user->pw_name : std::to_string(getuid()));
        });

BUILTIN("inopenp", "(inopenp file)", "Whether the file of that name can be opened for input.",
        [](StringLike file) { return Descriptor().open(file.view(), O_RDONLY | O_NONBLOCK) == 0; });

BUILTIN("syscall", "(syscall number argument...)",
        "Makes a system call, with no checks, and returns its result: -1 on failure. A fixnum is "
        "passed as it is, and a string by address. The numbers differ between systems.",
        [](Fixnum number, Rest arguments) -> Fixnum { return system_call(number, arguments); });

BUILTIN("errno", "(errno)", "The error number of the last syscall, cd or call that failed.",
        []() -> Fixnum { return last_errno; });

BUILTIN("%cpu-microseconds", "(%cpu-microseconds)", "The CPU time of Fuda and of its commands.",
        []() -> Fixnum { return cpu_microseconds(); });

BUILTIN("date-time", "(date-time)", "The local date and time, as a string \"YYMMDDHHMMSS\".", [] {
  const std::tm time = local_time();
  std::array<char, 32> text{};
  const std::size_t size = std::strftime(text.data(), text.size(), "%Y%m%d%H%M%S", &time);
  return String::make(std::string_view(text.data(), size).substr(2));
});

BUILTIN("localtime", "(localtime vector)",
        "Fills a vector of 9 with the fields of C's struct tm for now, from the second to the "
        "daylight-saving flag, and returns it.",
        [](Vector vector) {
          const std::tm time = local_time();
          const std::array fields = {time.tm_sec,  time.tm_min,  time.tm_hour,
                                     time.tm_mday, time.tm_mon,  time.tm_year,
                                     time.tm_wday, time.tm_yday, time.tm_isdst};
          if (vector.size() < fields.size()) wrong_type(vector, "a vector of 9 elements");
          for (std::size_t i = 0; i < fields.size(); ++i) vector.set(i, Fixnum(fields[i]));
          return vector;
        });

}  // namespace fuda
