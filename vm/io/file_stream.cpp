// Streams on files and on descriptors. They pass bytes unchanged.

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <optional>

#include "vm/error.h"
#include "vm/io/descriptor.h"
#include "vm/io/stream.h"

namespace fuda {
namespace {

int open_flags(StreamRecord::Mode mode) {
  switch (mode) {
    case StreamRecord::Mode::output: return O_WRONLY | O_CREAT | O_TRUNC;
    case StreamRecord::Mode::append: return O_WRONLY | O_APPEND;
    default: return O_RDONLY;
  }
}

class FileStream final : public StreamRecord, Input::Supplier {
 public:
  FileStream(Value name, std::optional<int> given)
      : StreamRecord(Medium::file, name), given_(given) {}

 private:
  void on_open(Mode mode, Input& input) override {
    // What other streams have written to this file comes first.
    OutputBuffer::drain_all(WhenFull::leave_waiting);
    const int error = given_ ? descriptor_.adopt(*given_, open_flags(mode))
                             : descriptor_.open(name().as<String>().view(), open_flags(mode));
    if (error != 0) fail(Fault::open_close, to_value(), failure_message("open", label(), error));

    if (mode == Mode::input) {
      input.start(*this, source_file(label()));
    } else if (given_ != STDOUT_FILENO) {
      own_output_.emplace(descriptor_.number(), given_ || !descriptor_.is_regular_file(), label());
    }
  }

  bool has_output() const { return own_output_ || given_ == STDOUT_FILENO; }

  void before_close() override {
    if (has_output()) output().drain(WhenFull::retry);
  }

  void on_close() override {
    const int error = has_output() ? output().take_error() : 0;
    own_output_.reset();
    const int closing_error = descriptor_.close();
    check_written(error != 0 ? error : closing_error);
  }

  std::string_view supply(bool /*inside_form*/) override {
    const Chunk chunk = read_chunk(descriptor_.number());
    if (chunk.error != 0)
      fail(Fault::io, to_value(), failure_message("read", label(), chunk.error));
    return chunk.bytes;
  }

  bool is_ready() override { return is_readable(descriptor_.number()); }

  void on_write(std::string_view text, WhenFull when_stuck) override {
    OutputBuffer& buffer = output();
    buffer.write(text, when_stuck);
    check_written(buffer.take_error());
  }

  void on_flush() override {
    output().drain(WhenFull::retry);
    check_written(output().take_error());
  }

  void check_written(int error) const {
    if (error == 0) return;
    if (error == EPIPE && given_ == STDOUT_FILENO) throw ExitRequest{0};
    fail(Fault::io, to_value(), failure_message("write to", label(), error));
  }

  OutputBuffer& output() { return own_output_ ? *own_output_ : OutputBuffer::standard(); }

  std::optional<int> given_;  // The descriptor, if the stream was made from one.
  Descriptor descriptor_;
  std::optional<OutputBuffer> own_output_;  // After `descriptor_`, so that it is destroyed first.
};

}  // namespace

Stream make_file_stream(String path) {
  return Stream::of(make_pinned<FileStream>(path, std::nullopt));
}

Stream make_descriptor_stream(int descriptor, Value name) {
  return Stream::of(make_pinned<FileStream>(name, descriptor));
}

}  // namespace fuda
