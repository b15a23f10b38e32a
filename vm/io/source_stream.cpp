// Streams on a program's text. A file is read whole, so no descriptor stays open while it runs.

#include <fcntl.h>

#include <utility>

#include "vm/error.h"
#include "vm/io/descriptor.h"
#include "vm/io/source_text.h"
#include "vm/io/stream.h"
#include "vm/utf8.h"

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

  // A pipe is left for the first read, which finds the stream again if it has to wait.
  Stream start_file(Decoding decoding) {
    decoding_ = decoding;
    check("open", descriptor_.open(label(), O_RDONLY));
    open(Mode::input);
    if (descriptor_.is_regular_file()) Reading(Stream::of(this));
    return Stream::of(this);
  }

 private:
  void on_open(Mode mode, Input& input) override {
    require_input_mode(mode);
    input.start(text_, file_);
  }

  void on_read(Input& input) override {
    if (descriptor_.number() < 0) return;
    while (read_more()) gc::require_room(text_.size());
    descriptor_.close();
    text_ = decode(std::exchange(text_, {}));
    charge(text_.size());
    input.start(text_, file_);
  }

  bool read_more() {
    const Chunk chunk = read_chunk(descriptor_.number());
    check("read", chunk.error);
    if (text_.empty() && looks_binary(chunk.bytes)) {
      refuse("it is a binary file (or UTF-32, or UTF-16 without a byte-order mark)");
    }
    text_ += chunk.bytes;
    return !chunk.bytes.empty();
  }

  std::string decode(std::string_view bytes) {
    std::string text = decode_source(bytes);
    if (decoding_ == Decoding::bytes || has_byte_order_mark(bytes)) return text;
    const std::optional<std::string> encoding = declared_encoding(text);
    if (!encoding) return text;
    if (auto converted = convert_to_utf8(text, *encoding)) return *std::move(converted);
    // The words may be no declaration at all, as in "Huffman coding: an example".
    if (well_formed_utf8(text) == text.size()) return text;
    refuse("it cannot be converted from " + *encoding + "; save it as UTF-8");
  }

  void check(std::string_view action, int error) {
    if (error != 0) give_up(failure_message(action, label(), error));
  }
  [[noreturn]] void refuse(const std::string& reason) {
    give_up("cannot load " + label() + ": " + reason);
  }
  [[noreturn]] void give_up(const std::string& cause) {
    descriptor_.close();
    fail(Fault::open_close, to_value(), cause);
  }

  const std::string* file_;
  std::string text_;
  Descriptor descriptor_;  // Open until the file has been read.
  Decoding decoding_ = Decoding::bytes;
};

}  // namespace

Stream open_source_file(std::string_view path, Decoding decoding) {
  return make_pinned<SourceStream>(String::make(path), source_file(path))->start_file(decoding);
}

Stream open_source_text(std::string_view text, std::string_view name) {
  auto* const stream = name.empty()
                           ? make_pinned<SourceStream>(String::make("text"), nullptr)
                           : make_pinned<SourceStream>(String::make(name), source_file(name));
  return stream->start(std::string(text) + '\n');
}

}  // namespace fuda
