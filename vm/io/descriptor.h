// Reading and writing file descriptors. A failure is reported as an errno number.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "vm/io/mutex.h"

namespace fuda {

// Owns a descriptor, unless that is one of the standard three.
class Descriptor {
 public:
  Descriptor() = default;
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  // Each returns 0 or an errno number. `flags` are those of open(2). A folder is refused. Opening
  // a FIFO for output waits for its reader, and may throw Retry.
  [[nodiscard]] int open(std::string_view path, int flags);
  [[nodiscard]] int adopt(int number, int flags);
  int close();

  int number() const { return number_; }
  bool is_regular_file() const { return is_regular_file_; }

 private:
  int inspect();

  int number_ = -1;
  bool is_regular_file_ = false;
};

struct Chunk {
  std::string_view bytes;  // Valid until this thread's next read; empty at the end of the file.
  int error = 0;
};

// The one place where Fuda waits for input. It first writes all waiting output, and throws
// Interrupted on Ctrl-C, or Retry rather than hold up another process.
Chunk read_chunk(int descriptor);

// Whether `read_chunk` would not have to wait.
bool is_readable(int descriptor);

// Throws Retry, for a wait that no descriptor can tell the end of. The builtin runs again within a
// few milliseconds.
[[noreturn]] void retry_soon();

// What to do when a descriptor takes no more, and blocking would hold up another process.
enum class WhenFull : std::uint8_t { block, leave_waiting, retry };

// Output that waits for a descriptor. A failure is kept until someone takes it, so that one which
// happens in the course of another stream's work is not lost.
class OutputBuffer {
 public:
  // `label` names it in the message of a failure that nobody took.
  OutputBuffer(int descriptor, bool by_line, std::string label);
  OutputBuffer(const OutputBuffer&) = delete;
  OutputBuffer& operator=(const OutputBuffer&) = delete;
  ~OutputBuffer();

  // Shared by every stream on descriptor 1.
  static OutputBuffer& standard();

  // Takes all of the text, unless it throws Retry because earlier text is still stuck.
  void write(std::string_view text, WhenFull when_stuck = WhenFull::leave_waiting);
  void drain(WhenFull when_full);
  static void drain_all(WhenFull when_full = WhenFull::block);

  // 0 if all is well.
  [[nodiscard]] int take_error();
  // A message for a failure of any buffer, even of one that is gone.
  static std::optional<std::string> take_any_failure();

 private:
  void send(WhenFull when_full);
  std::optional<std::string> take_failure();

  int descriptor_;
  bool by_line_;
  bool can_fill_;  // It is no regular file.
  int error_ = 0;
  std::string label_;
  std::string waiting_;
  std::size_t sent_ = 0;   // Of `waiting_`.
  bool is_stuck_ = false;  // The descriptor was full when it was last tried.
  Mutex mutex_;
};

// As in "cannot open notes.txt: No such file or directory".
std::string failure_message(std::string_view action, std::string_view label, int error);

}  // namespace fuda
