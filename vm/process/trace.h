// --trace: what each worker did and when, in the Chrome trace format that Perfetto opens.
//
// Each call is about the calling thread's lane, and costs one test while no trace is being written.

#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace fuda::trace {

enum class Activity : std::uint8_t {
  work,     // A turn of a process.
  wait,     // Nothing to run.
  collect,  // A collection, or this worker's part in one.
  stop,     // Stopping the other workers, or stopped by one.
};

inline constinit bool is_on = false;

// Call it before any other worker starts. Throws std::runtime_error if the file cannot be written.
void start(const std::string& path);
// Completes the file, and returns a message if some of it could not be written. Nothing is
// recorded afterwards.
std::optional<std::string> finish();

void record_begin(Activity activity, std::uint32_t process);
void record_end(std::optional<Activity> renamed);
void record_steal();

// A slice of the lane, for as long as it exists. Slices nest.
class Span {
 public:
  // `process` is the number of the one that works, if it has one.
  explicit Span(Activity activity, std::uint32_t process = 0) {
    if (is_on) record_begin(activity, process);
  }
  Span(const Span&) = delete;
  Span& operator=(const Span&) = delete;
  ~Span() {
    if (is_on) record_end(renamed_);
  }

  // For what turns out to have been something else.
  void rename(Activity activity) { renamed_ = activity; }

 private:
  std::optional<Activity> renamed_;
};

// A branch, or a continuation, has been made a process of its own.
inline void steal() {
  if (is_on) record_steal();
}

}  // namespace fuda::trace
