#include "vm/io/stream.h"

#include <algorithm>

#include "vm/error.h"

namespace fuda {

std::string StreamRecord::label() const {
  if (medium_ == Medium::string) return "the string stream";
  if (medium_ == Medium::memory) {
    return content_ == Content::binary ? "the bytevector port" : "the string port";
  }
  if (name_.is<Fixnum>()) return "descriptor " + std::to_string(name_.as<Fixnum>().get());
  return std::string(name_.as<String>().view());
}

void StreamRecord::open(Mode mode) {
  const std::lock_guard hold(mutex_);
  if (mode_ != Mode::closed) fail(Fault::open_close, to_value(), label() + " is open already");
  on_open(mode, input_);
  store_shared(mode_, mode);
  store_shared(last_mode_, mode);
  set_column(0);
}

void StreamRecord::close() {
  const std::lock_guard hold(mutex_);
  if (mode_ == Mode::closed) fail(Fault::open_close, to_value(), label() + " is not open");
  before_close();
  store_shared(mode_, Mode::closed);
  partial_.reset();
  input_.start(std::string_view());
  on_close();
}

void StreamRecord::write(std::string_view text, WhenFull when_stuck) {
  const std::lock_guard hold(mutex_);
  if (!is_writable()) fail(Fault::io, to_value(), label() + " is not open for output");
  on_write(text, when_stuck);
  const std::size_t newline = text.rfind('\n');
  set_column(newline == std::string_view::npos ? column_ + text.size() : text.size() - newline - 1);
}

void StreamRecord::flush() {
  const std::lock_guard hold(mutex_);
  if (is_writable()) on_flush();
}

void StreamRecord::require_input_mode(Mode mode) const {
  if (mode != Mode::input) fail(Fault::open_close, to_value(), label() + " can only be read");
}

void StreamRecord::trace(gc::Visitor& visitor) {
  visitor.visit(name_);
  if (partial_) partial_->trace(visitor);
}

void Reading::refuse() const {
  fail(Fault::io, stream_.to_value(), stream_.label() + " is not open for input");
}

void Reading::discard() const {
  stream_.partial_.reset();
  input().skip(input().buffered().size());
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

  std::size_t index() override {
    const std::lock_guard hold(mutex());
    return mode() == Mode::input ? Reading(Stream::of(this))->offset() : written_;
  }

 private:
  String text() const { return name().as<String>(); }

  void on_open(Mode mode, Input& input) override {
    if (mode == Mode::append) fail(Fault::open_close, to_value(), "cannot append to a string");
    input.start(text().view());
    written_ = 0;
  }
  // A collection may have moved the string.
  void on_read(Input& input) override { input.relocate(text().view()); }

  void on_write(std::string_view more, WhenFull /*when_stuck*/) override {
    const std::size_t count = std::min(more.size(), text().size() - written_);
    std::char_traits<char>::move(text().data() + written_, more.data(), count);
    written_ += count;
    if (count < more.size()) fail(Fault::io, to_value(), "the string stream is full");
  }

  std::size_t written_ = 0;
};

class MemoryStream final : public StreamRecord {
 public:
  explicit MemoryStream(std::string bytes)
      : StreamRecord(Medium::memory, String::make("memory")), bytes_(std::move(bytes)) {}

  Stream start(Mode mode) {
    charge(bytes_.size());
    open(mode);
    return Stream::of(this);
  }

  std::string_view collected() const override { return bytes_; }

 private:
  void on_open(Mode /*mode*/, Input& input) override {
    if (last_mode() != Mode::closed)
      fail(Fault::open_close, to_value(), "cannot reopen " + label());
    input.start(bytes_);
  }

  void on_write(std::string_view more, WhenFull /*when_stuck*/) override {
    if (const std::size_t room = bytes_.capacity(); bytes_.size() + more.size() > room) {
      gc::require_room(bytes_.size() + more.size());
      bytes_.reserve(2 * room + more.size());
      charge(bytes_.capacity() - room);
    }
    if (more.size() == 1) return bytes_.push_back(more.front());
    bytes_ += more;
  }

  std::string bytes_;
};

}  // namespace

Stream open_memory_input(std::string bytes) {
  return make_pinned<MemoryStream>(std::move(bytes))->start(StreamRecord::Mode::input);
}

Stream open_memory_output() {
  return make_pinned<MemoryStream>(std::string())->start(StreamRecord::Mode::output);
}

Stream make_string_stream(String text) { return Stream::of(make_pinned<StringStream>(text)); }

}  // namespace fuda
