// Moving characters, bytes and data through ports. Text is UTF-8. A procedure that reads consumes
// nothing until it has all that it needs, since it may be abandoned while it waits.

#include <algorithm>

#include "builtins/pailisp/ports.h"
#include "vm/syntax/scheme_reader.h"
#include "vm/syntax/scheme_writer.h"

namespace fuda {
namespace {

Stream text_input(OptionalPort port) {
  return choose_port(port, PortRole::input, StreamRecord::Content::text);
}
Stream text_output(OptionalPort port) {
  return choose_port(port, PortRole::output, StreamRecord::Content::text);
}
Stream byte_input(OptionalPort port) {
  return choose_port(port, PortRole::input, StreamRecord::Content::binary);
}
Stream byte_output(OptionalPort port) {
  return choose_port(port, PortRole::output, StreamRecord::Content::binary);
}

// The text up to the bad byte is consumed, so that a handler can read on.
[[noreturn]] void reject_byte(Stream port, Input& input, std::size_t offset) {
  input.skip(offset);
  const std::optional<SourcePosition> position = input.position();
  const std::string byte = number_to_string(Fixnum(input.take()), 16);
  throw LispError{Fault::read, port,
                  "the byte #x" + byte + " in " + port->label() +
                      " is not UTF-8; convert the text, or read it from a binary port",
                  position};
}

// The bytes of the character at `offset`, where there is at least one.
std::string_view sequence_at(Input& input, std::size_t offset) {
  const std::size_t length = utf8_length(input.buffered()[offset]);
  input.peek(offset + length - 1);
  return input.buffered().substr(offset, length);
}

Character next_wide_character(Stream port, Input& input, bool consumes) {
  std::string_view sequence = sequence_at(input, 0);
  const std::size_t length = sequence.size();
  const std::optional<char32_t> code = take_utf8(sequence);
  if (!code) reject_byte(port, input, 0);
  input.skip(consumes ? length : 0);
  return Character(*code);
}

[[gnu::always_inline]] inline Value next_character(Stream port, bool consumes) {
  const Reading input(port);
  const int byte = input->peek();
  if (byte == Input::end) return constants::end_of_file;
  if (byte >= 0x80) return next_wide_character(port, input.input(), consumes);
  input->skip(consumes ? 1 : 0);
  return Character(static_cast<char32_t>(byte));
}

// Consumes `size` bytes as a string, and `ending` more.
Text take_text(Stream port, Input& input, std::size_t size, std::size_t ending) {
  const std::string_view bytes = input.buffered().substr(0, size);
  const bool is_ascii = std::ranges::none_of(bytes, [](char byte) { return (byte & 0x80) != 0; });
  if (const std::size_t good = is_ascii ? size : well_formed_utf8(bytes); good < size) {
    reject_byte(port, input, good);
  }
  const Text text = is_ascii ? Text::uninitialized(size) : Text::from_utf8(bytes);
  if (is_ascii) std::ranges::copy(bytes, text.data());
  input.skip(size + ending);
  return text;
}

Value read_line(Stream port) {
  const Reading input(port);
  std::size_t& size = input->progress(Input::Search::line_end).bytes;
  for (int byte = input->peek(size); byte != Input::end; byte = input->peek(size)) {
    if (byte == '\n') return take_text(port, input.input(), size, 1);
    if (byte == '\r') {
      return take_text(port, input.input(), size, input->peek(size + 1) == '\n' ? 2 : 1);
    }
    const std::string_view rest = input->buffered().substr(size);
    const auto ends_line = [](char next) { return next == '\n' || next == '\r'; };
    size += static_cast<std::size_t>(std::ranges::find_if(rest, ends_line) - rest.begin());
  }
  return size == 0 ? constants::end_of_file : take_text(port, input.input(), size, 0);
}

Value read_characters(Stream port, std::size_t count) {
  const Reading input(port);
  Input::Progress& seen = input->progress(Input::Search::characters);
  if (seen.characters > count) seen = {};
  for (; seen.characters < count && input->peek(seen.bytes) != Input::end; ++seen.characters) {
    seen.bytes += sequence_at(input.input(), seen.bytes).size();
  }
  if (seen.bytes == 0 && count > 0) return constants::end_of_file;
  return take_text(port, input.input(), seen.bytes, 0);
}

// Gives `use` the next `count` bytes, or all that are left.
template <class Use>
Value read_bytes(Stream port, std::size_t count, Use use) {
  const Reading input(port);
  if (count > 0 && input->peek(count - 1) == Input::end && input->buffered().empty()) {
    return constants::end_of_file;
  }
  const std::string_view bytes = input->buffered().substr(0, count);
  const Value result = use(bytes);
  input->skip(bytes.size());
  return result;
}

Value byte_or_end(int byte) { return byte == Input::end ? constants::end_of_file : Fixnum(byte); }

bool is_character_ready(Stream port) {
  const Reading input(port);
  if (!input->is_ready()) return false;
  if (input->peek() == Input::end) return true;
  const std::size_t length = utf8_length(input->buffered().front());
  for (std::size_t offset = 1; offset < length; ++offset) {
    if (!input->is_ready(offset)) return false;
    if (input->peek(offset) == Input::end) break;
  }
  return true;
}

void write_datum(Value datum, Stream port, WriteStyle style) {
  port->write(to_final_scheme_text(datum, style));
}

}  // namespace

// Input
// -------------------------------------------------------------------------------------------------

PRIMITIVE("(scheme base)", "eof-object", "(eof-object)", "What is read at the end of the input.",
          [] { return constants::end_of_file; });

PRIMITIVE("(scheme base)", "eof-object?", "(eof-object? obj)",
          "Whether obj is what is read at the end of the input.",
          [](Value object) { return object == constants::end_of_file; });

PRIMITIVE("(scheme read)", "read", "(read [port])", "Reads the next datum.",
          [](OptionalPort port) { return read_scheme(text_input(port)); });

PRIMITIVE("(scheme base)", "read-char", "(read-char [port])", "Reads the next character.",
          [](OptionalPort port) { return next_character(text_input(port), true); });

PRIMITIVE("(scheme base)", "peek-char", "(peek-char [port])",
          "The next character, which stays unread.",
          [](OptionalPort port) { return next_character(text_input(port), false); });

PRIMITIVE("(scheme base)", "read-line", "(read-line [port])",
          "Reads the rest of the line, and returns it without its LF, CR or CR LF.",
          [](OptionalPort port) { return read_line(text_input(port)); });

PRIMITIVE("(scheme base)", "read-string", "(read-string k [port])",
          "Reads a string of the next k characters, or of all that are left.",
          [](Count count, OptionalPort port) {
            return read_characters(text_input(port), count.get());
          });

PRIMITIVE("(scheme base)", "char-ready?", "(char-ready? [port])",
          "Whether read-char would not have to wait.",
          [](OptionalPort port) { return is_character_ready(text_input(port)); });

PRIMITIVE("(scheme base)", "read-u8", "(read-u8 [port])", "Reads the next byte.",
          [](OptionalPort port) { return byte_or_end(Reading(byte_input(port))->take()); });

PRIMITIVE("(scheme base)", "peek-u8", "(peek-u8 [port])", "The next byte, which stays unread.",
          [](OptionalPort port) { return byte_or_end(Reading(byte_input(port))->peek()); });

PRIMITIVE("(scheme base)", "u8-ready?", "(u8-ready? [port])",
          "Whether read-u8 would not have to wait.",
          [](OptionalPort port) { return Reading(byte_input(port))->is_ready(); });

PRIMITIVE("(scheme base)", "read-bytevector", "(read-bytevector k [port])",
          "Reads a bytevector of the next k bytes, or of all that are left.",
          [](Count count, OptionalPort port) {
            return read_bytes(byte_input(port), count.get(), Bytevector::make);
          });

PRIMITIVE("(scheme base)", "read-bytevector!", "(read-bytevector! bytevector [port start end])",
          "Reads into bytevector until it is full or the input ends, and returns the number of "
          "bytes read.",
          [](Bytevector target, OptionalPort port, Bound start, Bound end) {
            const Slice slice(target.size(), start, end);
            return read_bytes(byte_input(port), slice.size, [&](std::string_view bytes) {
              std::ranges::copy(bytes, target.data() + slice.start);
              return Fixnum(bytes.size());
            });
          });

// Output
// -------------------------------------------------------------------------------------------------

PRIMITIVE("(scheme write)", "write", "(write obj [port])",
          "Writes obj so that it can be read back, with labels where it contains itself.",
          [](Value object, OptionalPort port) {
            write_datum(object, text_output(port), WriteStyle::write);
          });

PRIMITIVE("(scheme write)", "write-shared", "(write-shared obj [port])",
          "As write, with a label on every pair and vector that occurs twice.",
          [](Value object, OptionalPort port) {
            write_datum(object, text_output(port), WriteStyle::shared);
          });

PRIMITIVE("(scheme write)", "write-simple", "(write-simple obj [port])",
          "As write, with no labels. It is an error if obj contains itself.",
          [](Value object, OptionalPort port) {
            write_datum(object, text_output(port), WriteStyle::simple);
          });

PRIMITIVE("(scheme write)", "display", "(display obj [port])",
          "As write, with no quotes or escapes in strings, characters and symbols.",
          [](Value object, OptionalPort port) {
            write_datum(object, text_output(port), WriteStyle::display);
          });

PRIMITIVE("(scheme base)", "newline", "(newline [port])", "Ends the line.",
          [](OptionalPort port) { text_output(port)->write("\n"); });

PRIMITIVE("(scheme base)", "write-char", "(write-char char [port])", "Writes a character.",
          [](Character character, OptionalPort port) {
            if (const auto byte = static_cast<char>(character.get()); character.get() < 0x80) {
              return text_output(port)->write({&byte, 1});
            }
            write_datum(character, text_output(port), WriteStyle::display);
          });

PRIMITIVE("(scheme base)", "write-string", "(write-string string [port start end])",
          "Writes the characters of string.",
          [](Text string, OptionalPort port, Bound start, Bound end) {
            const Slice slice(string.size(), start, end);
            text_output(port)->write(to_utf8(string.view().substr(slice.start, slice.size)));
          });

PRIMITIVE("(scheme base)", "write-u8", "(write-u8 byte [port])", "Writes a byte.",
          [](Byte value, OptionalPort port) {
            const auto byte = static_cast<char>(value.get());
            byte_output(port)->write({&byte, 1});
          });

PRIMITIVE("(scheme base)", "write-bytevector", "(write-bytevector bytevector [port start end])",
          "Writes the bytes of bytevector.",
          [](Bytevector bytes, OptionalPort port, Bound start, Bound end) {
            const Slice slice(bytes.size(), start, end);
            byte_output(port)->write(bytes.view().substr(slice.start, slice.size));
          });

PRIMITIVE("(scheme base)", "flush-output-port", "(flush-output-port [port])",
          "Writes out what waits in the port's buffer.", [](OptionalPort given) {
            const Stream port = given ? *given : current_port(PortRole::output);
            if (port->last_mode() == StreamRecord::Mode::input) wrong_type(port, "an output port");
            port->flush();
          });

}  // namespace fuda
