// Text to data. This folder holds the reader and the printer; it includes vm/io and vm/number.
//
// The reader keeps its own stack, so depth is no limit. It knows the standard read macros itself.
// For any other, and for a program's own `intern`, it stops and asks its caller to make the call.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gc/objects.h"
#include "vm/io/stream.h"
#include "vm/symbols.h"
#include "vm/syntax/readtable.h"

namespace fuda {

// The first datum of the text, in the standard syntax, with the library's symbols.
Value read_library_form(std::string_view text);

// The table of the standard read macros, newly made.
Vector make_standard_macrotable();

// What a program can change about reading. Valid until the next safepoint.
struct ReadOptions {
  Readtable readtable = Readtable();
  std::optional<Vector> macrotable = std::nullopt;  // The standard one if absent.
  Vector obvector = default_obvector();
  std::optional<Value> intern = std::nullopt;  // The function that makes symbols, if not ours.
  bool is_library = false;                     // See vm/library_symbols.h.
  bool notes_positions = false;                // Enter each list in the source map.
  bool end_is_delimiter = false;               // Otherwise a token must not end with the input.
};

// Reads one datum. A call that is abandoned while it waits for input can be made again.
class Reader final : public PartialRead {
 public:
  struct Result {
    enum class Kind : std::uint8_t {
      datum,
      end_of_input,  // Before the datum began.
      call,          // The value is (function argument...). Give its result to `resume`.
    };
    Kind kind;
    Value value;
  };

  // `culprit` is that of any err:read.
  explicit Reader(Value culprit) : culprit_(culprit) {}
  // One for when a # has just been consumed.
  static Reader after_sharp(Value culprit);

  Result read(Input& input, const ReadOptions& options);
  Result resume(Input& input, const ReadOptions& options, Value result_of_call);

  void trace(gc::Visitor& visitor) override;

 private:
  class Run;

  // Something begun and not yet finished.
  struct Frame {
    enum class Kind : std::uint8_t {
      list,
      awaiting_tail,  // A list, after its dot.
      dotted,         // A list, after its tail.
      vector,
      // These apply to the next datum.
      quote,
      function,
      backquote,
      comma,
      splice,
    };
    Kind kind;
    std::size_t first_item;
    std::optional<SourcePosition> position;
  };

  Value culprit_;
  std::vector<Frame> frames_;
  std::vector<Value> items_;  // The elements of every open list.
  bool awaits_call_ = false;

  // What is being read, and the function that reads the rest of it.
  struct Token {
    void (Run::*read_rest)() = nullptr;
    std::optional<SourcePosition> start;
    std::string text;
    bool is_plain = true;  // Free of escapes.
  };
  Token token_;
};

}  // namespace fuda
