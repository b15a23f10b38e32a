// Streams: files, strings, source text and the terminal. This folder includes gc/ and the headers
// at the top of vm/, and knows nothing of Lisp syntax.
//
// Output is buffered. What waits is written before any input that may block and before a command
// runs; whoever writes to standard error or ends the program calls `flush_all_streams` first.
//
// Any thread may use any stream. A builtin that has to wait for a descriptor while other processes
// exist is abandoned, and run again later, so it must not have consumed or written anything that
// it does not remember.

#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "gc/objects.h"
#include "gc/pinned.h"
#include "vm/error.h"
#include "vm/io/descriptor.h"
#include "vm/io/input.h"
#include "vm/io/mutex.h"
#include "vm/io/source_text.h"

namespace fuda {

// What a reader has gathered of a datum.
class PartialRead {
 public:
  virtual ~PartialRead() = default;
  virtual void trace(gc::Visitor& visitor) = 0;
};

// An operation that the stream's mode does not allow, or that fails, signals err:open-close or
// err:io with the stream as the culprit.
class StreamRecord : public Pinned {
 public:
  enum class Mode : std::uint8_t { closed, input, output, append };
  enum class Medium : std::uint8_t { file, string, memory, source, terminal };
  enum class Content : std::uint8_t { any, text, binary };

  Mode mode() const { return load_shared(mode_); }
  // The mode in which it was last opened.
  Mode last_mode() const { return load_shared(last_mode_); }
  // What Scheme may do with it. It is set before a program has the stream.
  Content content() const { return content_; }
  void set_content(Content content) { content_ = content; }
  Medium medium() const { return medium_; }
  // A string, or the fixnum of a descriptor. For a string stream, its string.
  Value name() const { return name_; }
  // How a message names the stream.
  std::string label() const;

  void open(Mode mode);
  void close();

  // Every operation holds the lock. A caller holds it to make one operation of several.
  Mutex& mutex() { return mutex_; }

  // A builtin that has written already passes `leave_waiting`, so that it is not run again.
  void write(std::string_view text, WhenFull when_stuck = WhenFull::retry);
  void flush();  // Does nothing unless the stream is open for output.
  // Of the next byte written, from 0.
  std::size_t column() const { return load_shared(column_); }
  void set_column(std::size_t column) { store_shared(column_, column); }

  // How many bytes of a string stream have been read or written.
  virtual std::size_t index() { return 0; }
  // All that has been written to a stream in memory. The caller holds the lock.
  virtual std::string_view collected() const { return {}; }

  void trace(gc::Visitor& visitor) override;

 protected:
  StreamRecord(Medium medium, Value name) : Pinned(Kind::stream), name_(name), medium_(medium) {}

  // Each is called only in a mode that allows it.
  virtual void on_open(Mode mode, Input& input) = 0;
  virtual void before_close() {}  // May throw Retry, whereas `on_close` may not.
  virtual void on_close() {}
  virtual void on_read(Input& /*input*/) {}
  virtual void on_write(std::string_view /*text*/, WhenFull /*when_stuck*/) {}
  virtual void on_flush() {}

  void require_input_mode(Mode mode) const;

 private:
  friend class Reading;

  bool is_writable() const { return mode_ == Mode::output || mode_ == Mode::append; }

  Value name_;
  Medium medium_;
  Mode mode_ = Mode::closed;
  Mode last_mode_ = Mode::closed;
  Content content_ = Content::any;
  bool folds_case_ = false;
  std::size_t column_ = 0;
  Input input_;
  std::unique_ptr<PartialRead> partial_;
  Mutex mutex_;
};

class Stream : public Handle<StreamRecord, Kind::stream> {
 public:
  static constexpr const char* description = "a stream";
  static Stream of(const StreamRecord* record) { return record->to_value().as<Stream>(); }
};

// The input of a stream, which no other thread touches while this exists.
class Reading {
 public:
  explicit Reading(Stream stream) : stream_(*stream.get()), hold_(stream_.mutex_) {
    if (stream_.mode_ != StreamRecord::Mode::input) refuse();
    stream_.on_read(stream_.input_);
  }

  Input& input() const { return stream_.input_; }
  Input* operator->() const { return &stream_.input_; }
  // Whether Scheme's reader has met #!fold-case.
  bool& folds_case() const { return stream_.folds_case_; }

  // Calls `read`, which works on `state`. If that is abandoned, the stream keeps the state, and it
  // replaces the fresh one of the next call.
  template <std::derived_from<PartialRead> State, class Read>
  auto resume(State& state, Read read) const;

  // Drops what is buffered, and what a reader has gathered.
  void discard() const;

 private:
  [[noreturn]] void refuse() const;

  StreamRecord& stream_;
  std::lock_guard<Mutex> hold_;
};

template <std::derived_from<PartialRead> State, class Read>
auto Reading::resume(State& state, Read read) const {
  if (const std::unique_ptr<PartialRead> kept = std::move(stream_.partial_)) {
    if (auto* const same = dynamic_cast<State*>(kept.get())) state = std::move(*same);
  }
  try {
    return read();
  } catch (const LispError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (...) {
    stream_.partial_ = std::make_unique<State>(std::move(state));
    stream_.changed();
    throw;
  }
}

// These three are closed at first. Closing a stream on a descriptor closes the descriptor, unless
// it is one of the standard three.
Stream make_file_stream(String path);
Stream make_descriptor_stream(int descriptor, Value name);
Stream make_string_stream(String text);

// An open stream in memory, which reads these bytes or collects what is written.
Stream open_memory_input(std::string bytes);
Stream open_memory_output();

// An open input stream on a program's file, decoded as vm/io/source_text.h describes. The reader
// notes where each list lies in it. A file that cannot be read signals err:open-close, with a
// cause that names the file.
Stream open_source_file(std::string_view path, Decoding decoding = Decoding::bytes);
// The same for a program's text. Positions are noted if `name` is not empty.
Stream open_source_text(std::string_view text, std::string_view name = {});

// Writes what waits in every stream. Returns a message, once, if a write has failed and no error
// has told of it yet.
[[nodiscard]] std::optional<std::string> flush_all_streams();

}  // namespace fuda
