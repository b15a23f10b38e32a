#include "vm/io/descriptor.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <climits>
#include <system_error>
#include <utility>
#include <vector>

#include "gc/heap.h"
#include "vm/error.h"
#include "vm/process/waiting.h"

namespace fuda {
namespace {

constexpr std::size_t chunk_bytes = std::size_t{64} * 1024;
// Only one endless print gets this far, and it cannot be abandoned half-way.
constexpr std::size_t most_waiting_bytes = std::size_t{64} << 20;

Mutex buffers_mutex;  // For the next two. It is taken before the lock of any buffer.
constinit std::vector<OutputBuffer*> buffers;
std::optional<std::string> orphaned_failure;

// False if a signal came first.
bool wait_until_ready(int descriptor, short event) {
  pollfd request{descriptor, event, 0};
  return poll(&request, 1, -1) >= 0 || errno != EINTR;
}

bool is_ready_for(int descriptor, short event) {
  pollfd request{descriptor, event, 0};
  return poll(&request, 1, 0) > 0;
}

bool leads_to_regular_file(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
}

bool names_fifo(const std::string& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && S_ISFIFO(status.st_mode);
}

// Becomes readable at every tick, or is -1 if the system has no descriptor to spare.
int start_ticker() {
  constexpr timespec tick{.tv_sec = 0, .tv_nsec = 4'000'000};
  constexpr itimerspec schedule{.it_interval = tick, .it_value = tick};
  const int ticker = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
  timerfd_settime(ticker, 0, &schedule, nullptr);
  return ticker;
}

// How many full collections there had been when the descriptors ran out, if they have.
constexpr std::uint64_t no_shortage = UINT64_MAX;
constinit std::atomic<std::uint64_t> shortage_began{no_shortage};

// Streams that the program has dropped keep their descriptors until a full collection. This throws
// Retry unless there has been one since the shortage began.
void retry_after_collection() {
  const std::uint64_t now = gc::counts().full_collections;
  std::uint64_t began = no_shortage;
  if (shortage_began.compare_exchange_strong(began, now) || began == now) {
    throw Retry{.collects = true};
  }
  shortage_began = no_shortage;
}

}  // namespace

int Descriptor::open(std::string_view path, int flags) {
  if (path.find('\0') != std::string_view::npos) return EINVAL;
  const std::string terminated(path);
  // Without this flag, opening a FIFO blocks until its other end is open.
  if (others_exist()) flags |= O_NONBLOCK;
  while ((number_ = ::open(terminated.c_str(), flags | O_CLOEXEC, 0666)) < 0) {
    const int error = errno;
    if (error == ENXIO && names_fifo(terminated)) retry_soon();
    if (error == EMFILE || error == ENFILE) retry_after_collection();
    if (error != EINTR) return error;
    check_interrupt();
  }
  shortage_began = no_shortage;
  return inspect();
}

int Descriptor::adopt(int number, int flags) {
  // The standard three count as open even if they are not, so that Fuda can start without them.
  if (number >= 0 && number <= STDERR_FILENO) {
    number_ = number;
    return 0;
  }
  const int status = fcntl(number, F_GETFL);
  if (status < 0) return errno;
  const int access = status & O_ACCMODE;
  if (access != O_RDWR && access != (flags & O_ACCMODE)) return EBADF;
  number_ = number;
  return inspect();
}

int Descriptor::inspect() {
  struct stat status {};
  int error = fstat(number_, &status) == 0 ? 0 : errno;
  if (S_ISDIR(status.st_mode)) error = EISDIR;
  if (error != 0) close();
  is_regular_file_ = S_ISREG(status.st_mode);
  return error;
}

int Descriptor::close() {
  const int number = std::exchange(number_, -1);
  return number <= STDERR_FILENO || ::close(number) == 0 ? 0 : errno;
}

Chunk read_chunk(int descriptor) {
  thread_local std::vector<char> bytes(chunk_bytes);
  // The input may be the answer to output that is stuck.
  OutputBuffer::drain_all(WhenFull::leave_waiting);
  if (others_exist() && !is_readable(descriptor)) OutputBuffer::drain_all(WhenFull::retry);
  while (true) {
    check_interrupt();
    await_input(descriptor);
    // A signal always ends a poll, whereas the system may restart a read.
    if (!wait_until_ready(descriptor, POLLIN)) continue;
    const ssize_t count = read(descriptor, bytes.data(), bytes.size());
    if (count >= 0) return {{bytes.data(), static_cast<std::size_t>(count)}};
    if (errno != EINTR && errno != EAGAIN) return {{}, errno};
  }
}

bool is_readable(int descriptor) { return is_ready_for(descriptor, POLLIN); }

void retry_soon() {
  static const int ticker = start_ticker();
  std::uint64_t past_ticks = 0;
  [[maybe_unused]] const ssize_t size = read(ticker, &past_ticks, sizeof past_ticks);
  throw Retry{.descriptor = ticker};
}

OutputBuffer::OutputBuffer(int descriptor, bool by_line, std::string label)
    : descriptor_(descriptor),
      by_line_(by_line),
      can_fill_(!leads_to_regular_file(descriptor)),
      label_(std::move(label)) {
  const std::lock_guard hold(buffers_mutex);
  buffers.push_back(this);
}

OutputBuffer::~OutputBuffer() {
  send(WhenFull::block);
  const std::lock_guard hold(buffers_mutex);
  if (!orphaned_failure) orphaned_failure = take_failure();
  std::erase(buffers, this);
}

OutputBuffer& OutputBuffer::standard() {
  static OutputBuffer buffer(STDOUT_FILENO, isatty(STDOUT_FILENO) != 0, "standard output");
  return buffer;
}

void OutputBuffer::write(std::string_view text, WhenFull when_stuck) {
  const std::lock_guard hold(mutex_);
  if (is_stuck_) drain(when_stuck);
  waiting_ += text;
  if (waiting_.size() >= chunk_bytes || (by_line_ && text.find('\n') != std::string_view::npos)) {
    drain(waiting_.size() > most_waiting_bytes ? WhenFull::block : WhenFull::leave_waiting);
  }
}

void OutputBuffer::drain(WhenFull when_full) {
  // This descriptor may lead to the same place as standard output, as standard error often does.
  if (by_line_) standard().send(when_full);
  send(when_full);
}

void OutputBuffer::drain_all(WhenFull when_full) {
  standard().send(when_full);
  const std::lock_guard hold(buffers_mutex);
  for (OutputBuffer* const buffer : buffers) buffer->send(when_full);
}

void OutputBuffer::send(WhenFull when_full) {
  const std::lock_guard hold(mutex_);
  const bool must_not_block =
      !waiting_.empty() && can_fill_ && when_full != WhenFull::block && others_exist();
  while (sent_ < waiting_.size()) {
    std::string_view rest = std::string_view(waiting_).substr(sent_);
    // Ctrl-C discards what a terminal has yet to show, and a slow one must not delay the stop.
    if (interrupt_pending && rest.size() > chunk_bytes && isatty(descriptor_) != 0) break;
    if (must_not_block) {
      is_stuck_ = !is_ready_for(descriptor_, POLLOUT);
      if (is_stuck_ && when_full == WhenFull::leave_waiting) return;
      if (is_stuck_) await_output(descriptor_);
      // A pipe that is ready takes this much at once.
      rest = rest.substr(0, PIPE_BUF);
    }
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    if (count >= 0) {
      sent_ += static_cast<std::size_t>(count);
    } else if (errno == EAGAIN) {
      wait_until_ready(descriptor_, POLLOUT);
    } else if (errno != EINTR) {
      store_shared(error_, errno);
      break;
    }
  }
  waiting_.clear();
  sent_ = 0;
  is_stuck_ = false;
}

int OutputBuffer::take_error() {
  if (load_shared(error_) == 0) return 0;
  const std::lock_guard hold(mutex_);
  const int error = error_;
  store_shared(error_, 0);
  return error;
}

std::optional<std::string> OutputBuffer::take_failure() {
  const int error = take_error();
  const bool reader_has_left = error == EPIPE && descriptor_ == STDOUT_FILENO;
  if (error == 0 || reader_has_left) return std::nullopt;
  return failure_message("write to", label_, error);
}

std::optional<std::string> OutputBuffer::take_any_failure() {
  const std::lock_guard hold(buffers_mutex);
  for (OutputBuffer* const buffer : buffers) {
    if (auto failure = buffer->take_failure()) return failure;
  }
  return std::exchange(orphaned_failure, std::nullopt);
}

std::string failure_message(std::string_view action, std::string_view label, int error) {
  return "cannot " + std::string(action) + " " + std::string(label) + ": " +
         std::generic_category().message(error);
}

}  // namespace fuda
