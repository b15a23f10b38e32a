#include "vm/process/trace.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <cstring>
#include <deque>
#include <mutex>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include "gc/shared.h"

namespace fuda::trace {
namespace {

using Clock = std::chrono::steady_clock;
using Nanoseconds = std::int64_t;

constexpr std::array activity_names{"work", "wait", "collect", "stop"};
constexpr std::size_t flushed_bytes = std::size_t{64} << 10;
// A viewer cannot open a much larger file. The lanes then end with an event that says so.
constexpr std::size_t most_file_bytes = std::size_t{1} << 30;
constexpr std::string_view opening =
    R"({"displayTimeUnit":"ns","traceEvents":[)"
    "\n"
    R"({"name":"process_name","ph":"M","pid":1,"tid":0,"args":{"name":"fuda"}})";
constexpr std::string_view closing = "\n]}\n";

// Where it can seek, the file is closed off after each write and the next one overwrites that. So
// it is valid even if the program is killed.
class TraceFile {
 public:
  explicit TraceFile(const std::string& path)
      : path_(path),
        descriptor_(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) error_ = errno;
    can_seek_ = lseek(descriptor_, 0, SEEK_CUR) == 0;
    append(std::string(opening));
    if (const auto message = failure()) throw std::runtime_error(*message);
  }

  // Returns whether there is room for more.
  bool append(std::string events) {
    const std::lock_guard guard(mutex_);
    bytes_ += events.size();
    if (can_seek_) events += closing;
    write_all(events);
    if (can_seek_) lseek(descriptor_, -static_cast<off_t>(closing.size()), SEEK_CUR);
    return bytes_ < most_file_bytes && error_ == 0;
  }

  std::optional<std::string> finish() {
    const std::lock_guard guard(mutex_);
    write_all(closing);
    if (close(descriptor_) != 0 && error_ == 0) error_ = errno;
    return failure();
  }

 private:
  void write_all(std::string_view text) {
    while (!text.empty() && error_ == 0) {
      const ssize_t count = write(descriptor_, text.data(), text.size());
      if (count >= 0) text.remove_prefix(static_cast<std::size_t>(count));
      if (count < 0 && errno != EINTR) error_ = errno;
    }
  }

  std::optional<std::string> failure() const {
    if (error_ == 0) return std::nullopt;
    return "cannot write the trace to " + path_ + ": " + std::strerror(error_);
  }

  std::mutex mutex_;
  const std::string path_;
  const int descriptor_;
  bool can_seek_ = false;
  int error_ = 0;
  std::size_t bytes_ = 0;
};

// Only `finish` competes with a lane's own thread for its lock.
class Lane {
 public:
  Lane(TraceFile& file, Clock::time_point origin, std::size_t number)
      : file_(file), origin_(origin), place_(R"(,"pid":1,"tid":)" + std::to_string(number)) {
    text_ = ",\n" + (R"({"name":"thread_name","ph":"M")" + place_) + R"(,"args":{"name":"worker )" +
            std::to_string(number) + "\"}}";
  }

  void begin(Activity activity, std::uint32_t process) {
    const std::lock_guard guard(lock_);
    if (!is_over_) open_.push_back({activity, process, now()});
  }

  void end(std::optional<Activity> renamed) {
    const std::lock_guard guard(lock_);
    if (is_over_) return;
    if (renamed) open_.back().activity = *renamed;
    add_slice();
    flush_if_full();
  }

  void steal() {
    const std::lock_guard guard(lock_);
    if (is_over_) return;
    add_instant("steal");
    flush_if_full();
  }

  void finish() {
    const std::lock_guard guard(lock_);
    if (!is_over_) close_off();
  }

 private:
  struct Slice {
    Activity activity;
    std::uint32_t process;
    Nanoseconds start;
  };

  Nanoseconds now() const { return (Clock::now() - origin_) / std::chrono::nanoseconds(1); }

  void add_number(std::int64_t number) {
    std::array<char, 20> digits{};
    text_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
  }

  // The format's unit is the microsecond.
  void add_time(std::string_view key, Nanoseconds time) {
    text_ += key;
    add_number(time / 1000);
    const std::size_t point = text_.size();
    add_number(1000 + time % 1000);
    text_[point] = '.';
  }

  void add_head(std::string_view name, Nanoseconds time) {
    text_.append(",\n{\"name\":\"").append(name).append("\"").append(place_);
    add_time(R"(,"ts":)", time);
  }

  void add_instant(std::string_view name) {
    add_head(name, now());
    text_ += R"(,"ph":"i","s":"t"})";
  }

  void add_slice() {
    const Slice slice = open_.back();
    open_.pop_back();
    add_head(activity_names.at(static_cast<std::size_t>(slice.activity)), slice.start);
    add_time(R"(,"ph":"X","dur":)", now() - slice.start);
    if (slice.process != 0) {
      text_ += R"(,"args":{"process":)";
      add_number(slice.process);
      text_ += '}';
    }
    text_ += '}';
  }

  bool flush() {
    const bool has_room = file_.append(text_);
    text_.clear();
    return has_room;
  }

  void flush_if_full() {
    if (text_.size() < flushed_bytes || flush()) return;
    add_instant("the trace is full");
    close_off();
  }

  void close_off() {
    while (!open_.empty()) add_slice();
    flush();
    is_over_ = true;
  }

  Lock lock_;
  TraceFile& file_;
  const Clock::time_point origin_;
  const std::string place_;
  std::string text_;
  std::vector<Slice> open_;
  bool is_over_ = false;
};

class Recording {
 public:
  explicit Recording(const std::string& path) : file_(path) {}

  // Null if the recording was over before this thread began.
  Lane* own_lane() {
    static constinit thread_local Lane* lane = nullptr;
    if (lane != nullptr) return lane;
    const std::lock_guard guard(mutex_);
    if (!is_over_) lane = &lanes_.emplace_back(file_, origin_, lanes_.size() + 1);
    return lane;
  }

  std::optional<std::string> finish() {
    const std::lock_guard guard(mutex_);
    if (std::exchange(is_over_, true)) return std::nullopt;
    for (Lane& lane : lanes_) lane.finish();
    return file_.finish();
  }

 private:
  std::mutex mutex_;
  TraceFile file_;
  const Clock::time_point origin_ = Clock::now();
  std::deque<Lane> lanes_;
  bool is_over_ = false;
};

// Never destroyed, since idle workers outlive `main`.
Recording* recording = nullptr;

}  // namespace

void start(const std::string& path) {
  recording = new Recording(path);
  is_on = true;
}

std::optional<std::string> finish() { return is_on ? recording->finish() : std::nullopt; }

void record_begin(Activity activity, std::uint32_t process) {
  if (Lane* const lane = recording->own_lane()) lane->begin(activity, process);
}

void record_end(std::optional<Activity> renamed) {
  if (Lane* const lane = recording->own_lane()) lane->end(renamed);
}

void record_steal() {
  if (Lane* const lane = recording->own_lane()) lane->steal();
}

}  // namespace fuda::trace
