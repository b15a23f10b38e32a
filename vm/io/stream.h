// Streams: files, strings, source text and the terminal. This folder includes gc/ and the headers
// at the top of vm/, and knows nothing of Lisp syntax.
//
// Output is buffered. What waits is written before any input that may block and before a command
// runs; whoever writes to standard error or ends the program calls `flush_all_streams` first.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "gc/objects.h"
#include "gc/pinned.h"
#include "vm/io/input.h"

namespace fuda {

// An operation that the stream's mode does not allow, or that fails, signals err:open-close or
// err:io with the stream as the culprit.
class StreamRecord : public Pinned {
 public:
  enum class Mode : std::uint8_t { closed, input, output, append };
  enum class Medium : std::uint8_t { file, string, source, terminal };

  Mode mode() const { return mode_; }
  Medium medium() const { return medium_; }
  // A string, or the fixnum of a descriptor. For a string stream, its string.
  Value name() const { return name_; }
  // How a message names the stream.
  std::string label() const;

  void open(Mode mode);
  void close();

  // Valid until the next safepoint.
  Input& input();

  void write(std::string_view text);
  void flush();  // Does nothing unless the stream is open for output.
  // Of the next byte written, from 0.
  std::size_t column() const { return column_; }
  void set_column(std::size_t column) { column_ = column; }

  // How many bytes of a string stream have been read or written.
  virtual std::size_t index() { return 0; }

  void trace(gc::Visitor& visitor) override { visitor.visit(name_); }

 protected:
  StreamRecord(Medium medium, Value name) : Pinned(Kind::stream), name_(name), medium_(medium) {}

  // Each is called only in a mode that allows it.
  virtual void on_open(Mode mode, Input& input) = 0;
  virtual void on_close() {}
  virtual void on_read(Input& /*input*/) {}
  virtual void on_write(std::string_view /*text*/) {}
  virtual void on_flush() {}

  void require_input_mode(Mode mode) const;

 private:
  bool is_writable() const { return mode_ == Mode::output || mode_ == Mode::append; }

  Value name_;
  Medium medium_;
  Mode mode_ = Mode::closed;
  std::size_t column_ = 0;
  Input input_;
};

class Stream : public Handle<StreamRecord, Kind::stream> {
 public:
  static constexpr const char* description = "a stream";
  static Stream of(const StreamRecord* record) { return record->to_value().as<Stream>(); }
};

// These three are closed at first. Closing a stream on a descriptor closes the descriptor, unless
// it is one of the standard three.
Stream make_file_stream(String path);
Stream make_descriptor_stream(int descriptor, Value name);
Stream make_string_stream(String text);

// An open input stream on a program's file, decoded as vm/io/source_text.h describes. The reader
// notes where each list lies in it. A file that cannot be read signals err:open-close, with a
// cause that names the file.
Stream open_source_file(std::string_view path);
// The same for a program's text. Positions are noted if `name` is not empty.
Stream open_source_text(std::string_view text, std::string_view name = {});

// Writes what waits in every stream. Returns a message, once, if a write has failed and no error
// has told of it yet.
[[nodiscard]] std::optional<std::string> flush_all_streams();

}  // namespace fuda
