// The signal handler only counts, and the next safepoint looks at the frames.

#include "cli/sampler.h"

#include <sys/time.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <ctime>
#include <mutex>
#include <unordered_set>

#include "builtins/backtrace.h"
#include "vm/interp/inspect.h"
#include "vm/interp/sampling.h"
#include "vm/native/native.h"

namespace fuda::cli {
namespace {

constexpr long tick_microseconds = 1000;
// These keep the cost of a sample small, however deep the recursion.
constexpr std::size_t most_sampled_frames = 10'000;
constexpr std::size_t most_sampled_names = 200;

struct PendingTicks {
  std::atomic<std::uint64_t> interpreted = 0;
  std::atomic<std::uint64_t> native = 0;
  std::atomic<std::uint64_t> collecting = 0;
};
constinit thread_local PendingTicks pending_ticks;

// It is never destroyed, since other workers may still run while the program ends.
struct Recording {
  std::mutex mutex;
  Profile profile;
  std::clock_t start = std::clock();
};
Recording* recording = nullptr;

void count_tick(int /*signal*/) {
  ++(is_collecting          ? pending_ticks.collecting
     : native::is_running() ? pending_ticks.native
                            : pending_ticks.interpreted);
  request_safepoint();
}

// The running process's calls. A function that calls itself stands there once.
class Sample {
 public:
  Sample() {
    std::size_t frames = 0;
    bool is_whole = true;
    const void* last = nullptr;
    for_each_frame([&](const FrameInfo& frame) {
      const bool is_repeated = std::exchange(last, frame.identity()) == frame.identity();
      if (!is_repeated && places_.insert(last).second) add(frame);
      return is_whole = ++frames < most_sampled_frames && stack.size() < most_sampled_names;
    });
    // What lies outside the program's own frames is the loop that reads and evaluates it.
    if (is_whole) stack.resize(program_calls_);
    if (!is_whole || !ends_in_function_) stack.emplace_back(is_whole ? "(top level)" : "(deeper)");
    std::ranges::reverse(stack);
  }

  std::vector<std::string> stack;
  std::string line;  // The innermost that is in a file.

 private:
  void add(const FrameInfo& frame) {
    for (const FrameInfo::Call& call : frame.calls()) {
      const std::string name = function_name(call.name);
      if (line.empty() && call.position) {
        line = *call.position->file + ":" + std::to_string(call.position->line);
        if (!name.empty()) line += "  " + name;
      }
      if (name.empty() || (!stack.empty() && stack.back() == name)) continue;
      stack.push_back(name);
      places_.clear();
    }
    if (frame.is_library()) return;
    program_calls_ = stack.size();
    ends_in_function_ = !frame.is_evaluated_form() && !stack.empty();
  }

  std::unordered_set<const void*> places_;  // Those that have nothing to add to the last name.
  std::size_t program_calls_ = 0;
  bool ends_in_function_ = false;
};

void take_sample() {
  if (pending_ticks.interpreted + pending_ticks.native + pending_ticks.collecting == 0) return;
  const std::uint64_t native = pending_ticks.native.exchange(0);
  const std::uint64_t running = native + pending_ticks.interpreted.exchange(0);
  const std::uint64_t collecting = pending_ticks.collecting.exchange(0);
  Sample sample;
  const std::lock_guard hold(recording->mutex);
  Profile& profile = recording->profile;
  if (running > 0) {
    Profile::Ticks& ticks = profile.stacks[sample.stack];
    ticks.all += running;
    ticks.native += native;
  }
  if (collecting > 0) {
    sample.stack.emplace_back("(collector)");
    profile.stacks[sample.stack].all += collecting;
  }
  if (!sample.line.empty()) profile.lines[sample.line] += running + collecting;
}

void set_tick_interval(suseconds_t microseconds) {
  const itimerval timer{{0, microseconds}, {0, microseconds}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

}  // namespace

void start_sampling() {
  recording = new Recording;
  sampler = take_sample;
  struct sigaction action {};
  action.sa_handler = count_tick;
  action.sa_flags = SA_RESTART | SA_ONSTACK;
  sigaction(SIGPROF, &action, nullptr);
  set_tick_interval(tick_microseconds);
}

Profile finish_sampling() {
  set_tick_interval(0);
  const std::lock_guard hold(recording->mutex);
  Profile profile = recording->profile;
  profile.seconds = static_cast<double>(std::clock() - recording->start) / CLOCKS_PER_SEC;
  return profile;
}

}  // namespace fuda::cli
