#include "vm/io/descriptor.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>
#include <vector>

#include "vm/error.h"

namespace fuda {
namespace {

constexpr std::size_t chunk_bytes = std::size_t{64} * 1024;

constinit std::vector<OutputBuffer*> buffers;
std::optional<std::string> orphaned_failure;

// False if a signal came first.
bool wait_until_ready(int descriptor, short event) {
  pollfd request{descriptor, event, 0};
  return poll(&request, 1, -1) >= 0 || errno != EINTR;
}

}  // namespace

int Descriptor::open(std::string_view path, int flags) {
  if (path.find('\0') != std::string_view::npos) return EINVAL;
  const std::string terminated(path);
  while ((number_ = ::open(terminated.c_str(), flags | O_CLOEXEC, 0666)) < 0) {
    if (errno != EINTR) return errno;
    check_interrupt();
  }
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
  OutputBuffer::drain_all();
  while (true) {
    check_interrupt();
    // A signal always ends a poll, whereas the system may restart a read.
    if (!wait_until_ready(descriptor, POLLIN)) continue;
    const ssize_t count = read(descriptor, bytes.data(), bytes.size());
    if (count >= 0) return {{bytes.data(), static_cast<std::size_t>(count)}};
    if (errno != EINTR && errno != EAGAIN) return {{}, errno};
  }
}

bool is_readable(int descriptor) {
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, 0) > 0;
}

OutputBuffer::OutputBuffer(int descriptor, bool by_line, std::string label)
    : descriptor_(descriptor), by_line_(by_line), label_(std::move(label)) {
  buffers.push_back(this);
}

OutputBuffer::~OutputBuffer() {
  send();
  if (!orphaned_failure) orphaned_failure = take_failure();
  std::erase(buffers, this);
}

OutputBuffer& OutputBuffer::standard() {
  static OutputBuffer buffer(STDOUT_FILENO, isatty(STDOUT_FILENO) != 0, "standard output");
  return buffer;
}

void OutputBuffer::write(std::string_view text) {
  waiting_ += text;
  if (waiting_.size() >= chunk_bytes || (by_line_ && text.find('\n') != std::string_view::npos)) {
    drain();
  }
}

void OutputBuffer::drain() {
  // This descriptor may lead to the same place as standard output, as standard error often does.
  if (by_line_) standard().send();
  send();
}

void OutputBuffer::drain_all() {
  standard().send();
  for (OutputBuffer* const buffer : buffers) buffer->send();
}

void OutputBuffer::send() {
  std::string_view rest = waiting_;
  while (!rest.empty()) {
    // Ctrl-C discards what a terminal has yet to show, and a slow one must not delay the stop.
    if (interrupt_pending && rest.size() > chunk_bytes && isatty(descriptor_) != 0) break;
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    if (count >= 0) {
      rest.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      wait_until_ready(descriptor_, POLLOUT);
    } else if (errno != EINTR) {
      error_ = errno;
      break;
    }
  }
  waiting_.clear();
}

int OutputBuffer::take_error() { return std::exchange(error_, 0); }

std::optional<std::string> OutputBuffer::take_failure() {
  const int error = take_error();
  const bool reader_has_left = error == EPIPE && descriptor_ == STDOUT_FILENO;
  if (error == 0 || reader_has_left) return std::nullopt;
  return failure_message("write to", label_, error);
}

std::optional<std::string> OutputBuffer::take_any_failure() {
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
