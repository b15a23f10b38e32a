#include "vm/io/stream.h"

#include <algorithm>

#include "vm/error.h"
#include "vm/io/descriptor.h"

namespace fuda {

std::string StreamRecord::label() const {
  if (medium_ == Medium::string) return "the string stream";
  if (name_.is<Fixnum>()) return "descriptor " + std::to_string(name_.as<Fixnum>().get());
  return std::string(name_.as<String>().view());
}

void StreamRecord::open(Mode mode) {
  if (mode_ != Mode::closed) fail(Fault::open_close, to_value(), label() + " is open already");
  on_open(mode, input_);
  mode_ = mode;
  column_ = 0;
}

void StreamRecord::close() {
  if (mode_ == Mode::closed) fail(Fault::open_close, to_value(), label() + " is not open");
  mode_ = Mode::closed;
  input_.start(std::string_view());
  on_close();
}

Input& StreamRecord::input() {
  if (mode_ != Mode::input) fail(Fault::io, to_value(), label() + " is not open for input");
  on_read(input_);
  return input_;
}

void StreamRecord::write(std::string_view text) {
  if (!is_writable()) fail(Fault::io, to_value(), label() + " is not open for output");
  on_write(text);
  const std::size_t newline = text.rfind('\n');
  column_ = newline == std::string_view::npos ? column_ + text.size() : text.size() - newline - 1;
}

void StreamRecord::flush() {
  if (is_writable()) on_flush();
}

void StreamRecord::require_input_mode(Mode mode) const {
  if (mode != Mode::input) fail(Fault::open_close, to_value(), label() + " can only be read");
}

std::optional<std::string> flush_all_streams() {
  OutputBuffer::drain_all();
  return OutputBuffer::take_any_failure();
}

namespace {

// Reads the string, or overwrites it from its start.
class StringStream final : public StreamRecord {
 public:
  explicit StringStream(String text) : StreamRecord(Medium::string, text) {}

  std::size_t index() override { return mode() == Mode::input ? input().offset() : written_; }

 private:
  String text() const { return name().as<String>(); }

  void on_open(Mode mode, Input& input) override {
    if (mode == Mode::append) fail(Fault::open_close, to_value(), "cannot append to a string");
    input.start(text().view());
    written_ = 0;
  }
  // A collection may have moved the string.
  void on_read(Input& input) override { input.relocate(text().view()); }

  void on_write(std::string_view more) override {
    const std::size_t count = std::min(more.size(), text().size() - written_);
    std::char_traits<char>::move(text().data() + written_, more.data(), count);
    written_ += count;
    if (count < more.size()) fail(Fault::io, to_value(), "the string stream is full");
  }

  std::size_t written_ = 0;
};

}  // namespace

Stream make_string_stream(String text) { return Stream::of(make_pinned<StringStream>(text)); }

}  // namespace fuda
