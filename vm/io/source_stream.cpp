// Streams on a program's text. A file is read whole, so no descriptor stays open while it runs.

#include <fcntl.h>

#include <utility>

#include "vm/error.h"
#include "vm/io/descriptor.h"
#include "vm/io/source_text.h"
#include "vm/io/stream.h"

namespace fuda {
namespace {

class SourceStream final : public StreamRecord {
 public:
  SourceStream(String name, const std::string* file)
      : StreamRecord(Medium::source, name), file_(file) {}

  Stream start(std::string text) {
    text_ = std::move(text);
    charge(text_.size());
    open(Mode::input);
    return Stream::of(this);
  }

 private:
  void on_open(Mode mode, Input& input) override {
    require_input_mode(mode);
    input.start(text_, file_);
  }

  const std::string* file_;
  std::string text_;
};

std::string read_program(std::string_view path, Value culprit) {
  const auto check = [&](std::string_view action, int error) {
    if (error != 0) fail(Fault::open_close, culprit, failure_message(action, path, error));
  };
  Descriptor file;
  check("open", file.open(path, O_RDONLY));
  std::string bytes;
  while (true) {
    const Chunk chunk = read_chunk(file.number());
    check("read", chunk.error);
    if (chunk.bytes.empty()) return bytes;
    if (bytes.empty() && looks_binary(chunk.bytes)) {
      fail(Fault::open_close, culprit,
           "cannot load " + std::string(path) +
               ": it is a binary file (or UTF-32, or UTF-16 without a byte-order mark)");
    }
    gc::require_room(bytes.size());
    bytes += chunk.bytes;
  }
}

}  // namespace

Stream open_source_file(std::string_view path) {
  auto* const stream = make_pinned<SourceStream>(String::make(path), source_file(path));
  return stream->start(decode_source(read_program(path, stream->to_value())));
}

Stream open_source_text(std::string_view text, std::string_view name) {
  auto* const stream = name.empty()
                           ? make_pinned<SourceStream>(String::make("text"), nullptr)
                           : make_pinned<SourceStream>(String::make(name), source_file(name));
  return stream->start(std::string(text) + '\n');
}

}  // namespace fuda
