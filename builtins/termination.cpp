#include "builtins/termination.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

#include "builtins/builtin.h"
#include "vm/vm.h"

namespace fuda {
namespace {

// Fuda dies after this long even if a builtin is still busy, or nobody reads the output.
constexpr unsigned seconds_of_grace = 2;

constinit std::atomic<int> terminating_signal{0};

void die_if_terminated() {
  if (const int signal = terminating_signal; signal != 0) {
    std::signal(signal, SIG_DFL);
    kill(getpid(), signal);
  }
}

void on_termination(int signal) {
  if (terminating_signal.exchange(signal) != 0) return;
  std::signal(SIGALRM, [](int /*alarm*/) { die_if_terminated(); });
  alarm(seconds_of_grace);
  request_interrupt();
}

}  // namespace

void catch_termination() {
  std::atexit(die_if_terminated);
  for (const int signal : {SIGTERM, SIGHUP}) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // As under nohup.
    action.sa_handler = on_termination;
    sigaction(signal, &action, nullptr);
  }
}

BUILTIN("%exit-if-terminated", "", "", [] {
  if (terminating_signal != 0) throw ExitRequest{1};
});

}  // namespace fuda
