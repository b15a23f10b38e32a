// Making, opening and closing streams, and moving single characters and lines through them.

#include "builtins/streams.h"

#include <algorithm>
#include <limits>
#include <string>

#include "builtins/builtin.h"
#include "builtins/obvectors.h"
#include "builtins/text.h"
#include "vm/io/terminal.h"
#include "vm/lists.h"

namespace fuda {
namespace {

using Mode = StreamRecord::Mode;
using Medium = StreamRecord::Medium;
using OptionalStream = std::optional<Stream>;

constexpr std::int64_t line_length = 80;

SystemVariable openfiles("openfiles", "The streams that the program has open, the latest first.",
                         []() -> Value { return nil(); });

Mutex openfiles_mutex;

Stream open_stream(Stream stream, Mode mode) {
  openfiles.value();  // If the variable is unbound, the stream stays closed.
  stream->open(mode);
  const std::lock_guard hold(openfiles_mutex);
  set_symbol_value(openfiles, cons(stream, openfiles.value()));
  return stream;
}

// The list is not altered, since a program may be mapping `close` over it.
void forget_stream(Stream stream) {
  const std::lock_guard hold(openfiles_mutex);
  ListBuilder later;
  for (const Cons cell : cells(openfiles.value())) {
    if (followed(cell.car()) == stream) {
      set_symbol_value(openfiles, later.finish(cell.cdr()));
      break;
    }
    later.add(cell.car());
  }
}

Stream close_stream(Stream stream) {
  forget_stream(stream);
  stream->close();
  return stream;
}

Value mode_name(Mode mode) {
  switch (mode) {
    case Mode::input: return intern("inopen");
    case Mode::output: return intern("outopen");
    case Mode::append: return intern("appendopen");
    default: return nil();
  }
}

bool is_string_stream(Value value) {
  return value.is<Stream>() && value.as<Stream>()->medium() == Medium::string;
}

Stream expect_string_stream(Stream stream) {
  if (!is_string_stream(stream)) wrong_type(stream, "a string stream");
  return stream;
}

std::int64_t cursor(OptionalStream given) {
  const Stream stream = output_or_default(given);
  return static_cast<std::int64_t>(stream->mode() == Mode::input ? Reading(stream)->column()
                                                                 : stream->column());
}

int peek_byte(Stream stream) {
  const Reading input(stream);
  const int byte = input->peek();
  if (byte == Input::end) fail_at_end(stream);
  return byte;
}

int take_byte(Stream stream) {
  const Reading input(stream);
  const int byte = input->take();
  if (byte == Input::end) fail_at_end(stream);
  return byte;
}

String take_line(Stream stream) {
  const Reading input(stream);
  const std::optional<std::string_view> line = input->take_line();
  if (!line) fail_at_end(stream);
  return String::make(*line);
}

void tab_to(Stream stream, std::size_t column) {
  constexpr std::size_t most_at_once = 4096;
  const std::lock_guard hold(stream->mutex());
  if (stream->column() > column) stream->write("\n");
  do {
    check_interrupt();
    stream->write(std::string(std::min(column - stream->column(), most_at_once), ' '));
  } while (stream->column() < column);
}

}  // namespace

Stream input_or_default(OptionalStream stream) {
  return stream ? *stream : expect<Stream>(variables::standard_input.value());
}

Stream output_or_default(OptionalStream stream) {
  return stream ? *stream : expect<Stream>(variables::standard_output.value());
}

void close_at_end(Stream stream) {
  if (stream->medium() != Medium::terminal) close_stream(stream);
}

void fail_at_end(Stream stream) {
  close_at_end(stream);
  fail(Fault::end_of_file, stream, "reached the end of " + stream->label());
}

// Making, opening and closing
// ----------------------------------------------------------------------

BUILTIN("stream", "(stream file)",
        "A closed stream on the file of that name, or on that file descriptor if file is a fixnum.",
        [](Value file) -> Stream {
          if (!file.is<Fixnum>())
            return make_file_stream(String::make(expect<StringLike>(file).view()));
          const std::int64_t number = file.as<Fixnum>().get();
          if (number < 0 || number > std::numeric_limits<int>::max()) {
            wrong_type(file, "a file name or descriptor");
          }
          return make_descriptor_stream(static_cast<int>(number), file);
        });

BUILTIN("string-stream", "(string-stream text)",
        "A closed stream that reads the string text, or overwrites it from its start.",
        [](StringLike text) -> Stream {
          return make_string_stream(text.is<String>() ? text.as<String>()
                                                      : String::make(text.view()));
        });

BUILTIN("inopen", "(inopen stream)", "Opens stream for input, and returns it.",
        [](Stream stream) { return open_stream(stream, Mode::input); });

BUILTIN("outopen", "(outopen stream)",
        "Opens stream for output, and returns it. Its file is made, or emptied.",
        [](Stream stream) { return open_stream(stream, Mode::output); });

BUILTIN("appendopen", "(appendopen stream)",
        "Opens stream for output at the end of its file, which must exist, and returns it.",
        [](Stream stream) { return open_stream(stream, Mode::append); });

BUILTIN("close", "(close stream)", "Closes stream, and returns it.",
        [](Stream stream) { return close_stream(stream); });

BUILTIN("alloc", "(alloc file)", "Returns file. On mainframes a file had to be allocated.",
        [](StringLike file) { return file; });

BUILTIN("%source-file", "(%source-file file)", "An open stream on the program in a file.",
        [](StringLike file) { return open_source_file(file.view()); });

BUILTIN("%source-text", "(%source-text text [name])", "An open stream on the program in a string.",
        [](StringLike text, std::optional<String> name) {
          return open_source_text(text.view(), name ? name->view() : "");
        });

// Asking
// -------------------------------------------------------------------------------------------

BUILTIN("string-streamp", "(string-streamp x)", "Whether x is a stream on a string.",
        [](Value x) { return is_string_stream(x); });

BUILTIN("stream-mode", "(stream-mode stream)",
        "How stream was opened: inopen, outopen or appendopen; nil if it is closed.",
        [](Stream stream) { return mode_name(stream->mode()); });

BUILTIN("linelength", "(linelength [stream])",
        "The width that indented printing keeps to, which is 80. Nothing else wraps lines.",
        [](OptionalStream /*stream*/) -> Fixnum { return line_length; });

BUILTIN("cursor", "(cursor [stream])", "The column, from 0, of the next character written or read.",
        [](OptionalStream stream) -> Fixnum { return cursor(stream); });

BUILTIN("colleft", "(colleft [stream])", "The columns between the cursor and linelength.",
        [](OptionalStream stream) -> Fixnum { return line_length - cursor(stream); });

BUILTIN("charleft", "(charleft [stream])",
        "The characters that an input stream has buffered. For an output stream, as colleft.",
        [](OptionalStream given) -> Fixnum {
          const Stream stream = output_or_default(given);
          if (stream->mode() == Mode::input) return Reading(stream)->buffered().size();
          return line_length - cursor(stream);
        });

BUILTIN("string-stream-index", "(string-stream-index [stream])",
        "The number of characters read from a string stream, or written to it.",
        [](OptionalStream stream) -> Fixnum {
          return expect_string_stream(output_or_default(stream))->index();
        });

BUILTIN("string-stream-limit", "(string-stream-limit [stream])",
        "The length of a string stream's string.", [](OptionalStream stream) -> Fixnum {
          return expect_string_stream(output_or_default(stream))->name().as<String>().size();
        });

// Characters and lines
// -----------------------------------------------------------------------------

BUILTIN("tyi", "(tyi [stream])", "Reads a character, and returns its code.",
        [](OptionalStream stream) -> Fixnum { return take_byte(input_or_default(stream)); });

BUILTIN("tyipeek", "(tyipeek [stream])", "The code of the next character, which stays unread.",
        [](OptionalStream stream) -> Fixnum { return peek_byte(input_or_default(stream)); });

BUILTIN("readch", "(readch [stream])", "Reads a character, and returns the symbol of that name.",
        [](OptionalStream stream) -> Symbol {
          const auto byte = static_cast<char>(take_byte(input_or_default(stream)));
          return intern({&byte, 1}, current_obvector());
        });

BUILTIN("readline", "(readline [stream])",
        "Reads the rest of the line, which must end in a newline, and returns it without that.",
        [](OptionalStream stream) { return take_line(input_or_default(stream)); });

BUILTIN("skipline", "(skipline [stream])", "Reads the rest of the line, and returns nil.",
        [](OptionalStream stream) { take_line(input_or_default(stream)); });

BUILTIN("current-line", "(current-line [stream])",
        "The whole line that is being read, as far as it is in the stream's buffer.",
        [](OptionalStream stream) {
          return String::make(Reading(input_or_default(stream))->current_line());
        });

BUILTIN("tyo", "(tyo character [stream])", "Writes a character, and returns its code.",
        [](CharacterCode character, OptionalStream stream) -> Fixnum {
          const char byte = character.get();
          output_or_default(stream)->write({&byte, 1});
          return character.code();
        });

BUILTIN("terpri", "(terpri [stream])", "Writes a newline.",
        [](OptionalStream stream) { output_or_default(stream)->write("\n"); });

BUILTIN("flush", "(flush [stream])", "Writes out what waits in the stream's buffer.",
        [](OptionalStream stream) { output_or_default(stream)->flush(); });

BUILTIN("tab", "(tab column [stream])",
        "Writes spaces up to column, on a new line if the cursor is past it.",
        [](Fixnum column, OptionalStream stream) {
          const auto goal = static_cast<std::size_t>(std::max<std::int64_t>(column.get(), 0));
          tab_to(output_or_default(stream), goal);
        });

}  // namespace fuda
