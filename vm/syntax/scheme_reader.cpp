// Any look at the input may abandon the read. So each step either looks ahead and consumes once it
// is sure, or keeps what it has consumed in the Gathered, from which the next read goes on.

#include "vm/syntax/scheme_reader.h"

#include <algorithm>
#include <charconv>
#include <span>
#include <unordered_map>
#include <vector>

#include "vm/lists.h"
#include "vm/pailisp/data.h"
#include "vm/pailisp/unicode.h"
#include "vm/symbols.h"
#include "vm/syntax/scheme_notation.h"

namespace fuda {
namespace {

using namespace scheme_notation;

// Something begun and not yet finished.
struct Opening {
  enum class Kind : std::uint8_t {
    list,
    awaiting_tail,  // A list, after its dot.
    dotted,         // A list, after its tail.
    vector,
    bytevector,
    // These apply to the next datum.
    abbreviation,  // Its one item is the symbol, such as `quote`.
    label,         // Its one item is the label's placeholder.
    comment,
  };
  Kind kind;
  char closer;
  std::size_t first_item;
  std::optional<SourcePosition> position;

  bool is_prefix() const { return kind >= Kind::abbreviation; }
};

struct Gathered final : PartialRead {
  enum class Lexeme : std::uint8_t { none, token, string, symbol, line_comment, block_comment };

  void trace(gc::Visitor& visitor) override {
    for (auto* values : {&items, &labelled, &unfinished}) {
      for (Value& value : *values) visitor.visit(value);
    }
  }

  std::vector<Opening> openings;
  std::vector<Value> items;  // The elements of everything that is open.

  Lexeme lexeme = Lexeme::none;  // What the input is in the middle of.
  std::optional<SourcePosition> start;
  std::string text;
  std::size_t comment_depth = 0;

  // A label's datum is at its index. Until it is complete a placeholder stands for it: the marker
  // with that number.
  std::unordered_map<std::uint64_t, std::size_t> label_indices;
  std::vector<Value> labelled;
  std::vector<Value> unfinished;  // The lists and vectors that hold placeholders.
};

std::optional<char32_t> hexadecimal_character(std::string_view digits) {
  std::uint32_t code = 0;
  const char* const last = digits.data() + digits.size();
  const auto [stop, error] = std::from_chars(digits.data(), last, code, 16);
  if (error != std::errc() || stop != last || !is_scalar_value(code)) return std::nullopt;
  return code;
}

std::string folded_name(std::string_view name) {
  if (std::ranges::any_of(name, [](char byte) { return (byte & 0x80) != 0; })) {
    return to_utf8(unicode::fold(Text::from_utf8(name).view()));
  }
  std::string result(name);
  for (char& byte : result) byte = static_cast<char>(byte >= 'A' && byte <= 'Z' ? byte | 32 : byte);
  return result;
}

class SchemeReader {
 public:
  SchemeReader(Gathered& gathered, Input& input, bool& folds_case, Value culprit)
      : so_far_(gathered), input_(input), folds_case_(folds_case), culprit_(culprit) {}
  SchemeReader(const SchemeReader&) = delete;
  SchemeReader& operator=(const SchemeReader&) = delete;
  ~SchemeReader() { input_.set_inside_form(false); }

  Value read(bool notes_positions) {
    notes_positions_ = notes_positions;
    while (!result_) step();
    for (const Value container : so_far_.unfinished) replace_placeholders(container);
    return *result_;
  }

 private:
  using Kind = Opening::Kind;
  using Lexeme = Gathered::Lexeme;

  [[noreturn]] void reject(std::string cause, std::optional<SourcePosition> position) const {
    throw LispError{Fault::read, culprit_, std::move(cause), position};
  }
  [[noreturn]] void reject(std::string cause) const { reject(std::move(cause), so_far_.start); }

  void step() {
    const Lexeme lexeme = so_far_.lexeme;
    const bool is_between_data = lexeme == Lexeme::none || lexeme == Lexeme::line_comment;
    input_.set_inside_form(!is_between_data || !so_far_.openings.empty());
    switch (lexeme) {
      case Lexeme::none: return start_lexeme();
      case Lexeme::token: return read_token();
      case Lexeme::string: return deliver(Text::from_utf8(read_quoted('"')));
      case Lexeme::symbol: return deliver(scheme_symbol(read_quoted('|')));
      case Lexeme::line_comment: return skip_line();
      case Lexeme::block_comment: return skip_block_comment();
    }
  }

  void start_lexeme() {
    int byte = input_.peek();
    for (; is_blank(byte); byte = input_.peek()) input_.skip();
    so_far_.start = input_.position();
    switch (byte) {
      case Input::end: return meet_end();
      case '(': return open(Kind::list, 1);
      case '[': return open(Kind::list, 1, ']');
      case ')':
      case ']': return close(static_cast<char>(input_.take()));
      case '\'': return abbreviate("quote", 1);
      case '`': return abbreviate("quasiquote", 1);
      case ',':
        return input_.peek(1) == '@' ? abbreviate("unquote-splicing", 2) : abbreviate("unquote", 1);
      case '"': return enter(Lexeme::string, 1);
      case '|': return enter(Lexeme::symbol, 1);
      case ';': return enter(Lexeme::line_comment, 1);
      case '#': return start_sharp();
      default: enter(Lexeme::token, 0); return read_token();
    }
  }

  void start_sharp() {
    const int next = input_.peek(1);
    if (next == '(') return open(Kind::vector, 2);
    if (next == ';') return open(Kind::comment, 2);
    if (next == '|') return enter(Lexeme::block_comment, 2);
    if (next == '\\') return start_character();
    if (is_digit(next)) return read_label();
    const bool is_shebang = next == '!' && (input_.peek(2) == '/' || input_.peek(2) == ' ');
    enter(is_shebang ? Lexeme::line_comment : Lexeme::token, 0);
  }

  void enter(Lexeme lexeme, std::size_t opening_bytes) {
    input_.skip(opening_bytes);
    so_far_.lexeme = lexeme;
    so_far_.text.clear();
  }

  // A missing ) swallows all that follows, so the outermost list is the one to look at.
  void meet_end() {
    for (const Opening& opening : so_far_.openings) {
      if (!opening.is_prefix()) reject("unclosed parenthesis", opening.position);
    }
    if (!so_far_.openings.empty()) reject_lone_prefix();
    result_ = constants::end_of_file;
  }

  [[noreturn]] void reject_lone_prefix() const {
    const Opening& prefix = so_far_.openings.back();
    const std::string what = prefix.kind == Kind::comment ? "#;"
                             : prefix.kind == Kind::label ? "a label"
                                                          : "a quote or comma";
    reject("no datum follows " + what, prefix.position);
  }

  // Comments --------------------------------------------------------------------------------------

  void skip_line() {
    for (int byte = input_.peek(); byte != Input::end; byte = input_.peek()) {
      if (byte == '\n' || byte == '\r') break;
      input_.skip();
    }
    so_far_.lexeme = Lexeme::none;
  }

  void skip_block_comment() {
    while (true) {
      const int byte = input_.peek();
      if (byte == Input::end) reject("unclosed #| comment");
      const bool opens = byte == '#' && input_.peek(1) == '|';
      const bool closes = byte == '|' && input_.peek(1) == '#';
      input_.skip(opens || closes ? 2 : 1);
      if (opens) ++so_far_.comment_depth;
      if (closes && so_far_.comment_depth == 0) break;
      if (closes) --so_far_.comment_depth;
    }
    so_far_.lexeme = Lexeme::none;
  }

  // Lists and vectors -----------------------------------------------------------------------------

  // Endless input must not take all the memory.
  template <class Item>
  static void push(std::vector<Item>& items, std::type_identity_t<Item> item) {
    if (items.size() == items.capacity()) {
      gc::require_room(2 * items.size() * sizeof item);
      items.reserve(std::max<std::size_t>(2 * items.size(), 16));
    }
    items.push_back(item);
  }

  void open(Kind kind, std::size_t opening_bytes, char closer = ')') {
    input_.skip(opening_bytes);
    push(so_far_.openings, {kind, closer, so_far_.items.size(), so_far_.start});
  }

  void abbreviate(std::string_view name, std::size_t opening_bytes) {
    open(Kind::abbreviation, opening_bytes);
    push(so_far_.items, intern(name));
  }

  void read_dot() {
    Opening* const top = so_far_.openings.empty() ? nullptr : &so_far_.openings.back();
    if (top == nullptr || top->kind != Kind::list || top->first_item == so_far_.items.size()) {
      reject("a dot is out of place");
    }
    top->kind = Kind::awaiting_tail;
  }

  void close(char closer) {
    if (so_far_.openings.empty()) reject(closer == ')' ? "unexpected )" : "unexpected ]");
    const Opening& top = so_far_.openings.back();
    if (top.is_prefix()) reject_lone_prefix();
    if (top.kind == Kind::awaiting_tail) reject("no datum follows the dot");
    if (closer != top.closer) {
      std::string cause = closer == ')' ? "a ) cannot close the [" : "a ] cannot close the (";
      if (top.position) cause.append(" on line ").append(std::to_string(top.position->line));
      reject(cause);
    }
    deliver(finish_top());
  }

  Value finish_top() {
    const Opening top = so_far_.openings.back();
    const auto items = std::span(so_far_.items).subspan(top.first_item);
    const Value datum = gather(top.kind, items);
    if (notes_positions_ && top.position && datum.is<Cons>()) {
      note_position(datum.as<Cons>(), *top.position);
    }
    if (!so_far_.labelled.empty()) note_placeholders(datum, items);
    drop_top();
    return datum;
  }

  void drop_top() {
    so_far_.items.resize(so_far_.openings.back().first_item);
    so_far_.openings.pop_back();
  }

  static Value gather(Kind kind, std::span<const Value> items) {
    if (kind == Kind::vector) return Vector::of(items);
    if (kind == Kind::dotted) return list_of(items.first(items.size() - 1), items.back());
    if (kind != Kind::bytevector) return list_of(items);
    const Bytevector bytes = Bytevector::uninitialized(items.size());
    std::ranges::transform(items, bytes.data(), [](Value byte) {
      return static_cast<std::uint8_t>(byte.as<Fixnum>().get());
    });
    return bytes;
  }

  // Hands a datum to whatever waits for it.
  void deliver(Value datum) {
    while (!so_far_.openings.empty()) {
      Opening& top = so_far_.openings.back();
      switch (top.kind) {
        case Kind::comment: return drop_top();
        case Kind::label: define_label(datum); continue;
        case Kind::abbreviation:
          push(so_far_.items, datum);
          datum = finish_top();
          continue;
        case Kind::dotted: reject("more than one datum follows a dot", top.position);
        case Kind::awaiting_tail: top.kind = Kind::dotted; break;
        case Kind::bytevector: require_byte(datum); break;
        default: break;
      }
      return push(so_far_.items, datum);
    }
    result_ = datum;
  }

  void require_byte(Value datum) const {
    if (datum.is<Fixnum>() && static_cast<Word>(datum.as<Fixnum>().get()) <= UINT8_MAX) return;
    reject("a bytevector holds only exact integers from 0 to 255");
  }

  // Labels ----------------------------------------------------------------------------------------

  void read_label() {
    constexpr std::size_t most_digits = 18;
    std::uint64_t label = 0;
    std::size_t end = 1;
    for (; end <= most_digits && is_digit(input_.peek(end)); ++end) {
      label = 10 * label + static_cast<unsigned>(input_.peek(end) - '0');
    }
    if (input_.peek(end) == '=') {
      const Value placeholder = marker::make(so_far_.labelled.size());
      open(Kind::label, end + 1);
      push(so_far_.items, placeholder);
      so_far_.label_indices[label] = so_far_.labelled.size();
      return push(so_far_.labelled, placeholder);
    }
    if (input_.peek(end) != '#') return enter(Lexeme::token, 0);
    input_.skip(end + 1);
    const auto found = so_far_.label_indices.find(label);
    if (found == so_far_.label_indices.end()) {
      reject("the label #" + std::to_string(label) + "# is not defined");
    }
    deliver(resolve(so_far_.labelled[found->second]));
  }

  void define_label(Value datum) {
    const Value placeholder = so_far_.items.back();
    if (datum == placeholder) reject("a label stands for nothing but itself");
    so_far_.labelled[marker::number(placeholder)] = datum;
    drop_top();
  }

  // In #0=(#1=#0#), what one label stands for is another's placeholder.
  Value resolve(Value value) const {
    while (marker::test(value) && so_far_.labelled[marker::number(value)] != value) {
      value = so_far_.labelled[marker::number(value)];
    }
    return value;
  }

  void note_placeholders(Value datum, std::span<const Value> items) {
    if (std::ranges::none_of(items, marker::test)) return;
    if (datum.is<Vector>()) return push(so_far_.unfinished, datum);
    for (std::size_t i = 0; i < items.size() && datum.is<Cons>(); ++i) {
      const auto cell = datum.as<Cons>();
      if (marker::test(cell.car()) || marker::test(cell.cdr())) push(so_far_.unfinished, cell);
      datum = cell.cdr();
    }
  }

  void replace_placeholders(Value container) const {
    if (container.is<Cons>()) {
      const auto cell = container.as<Cons>();
      cell.set_car(resolve(cell.car()));
      return cell.set_cdr(resolve(cell.cdr()));
    }
    const auto vector = container.as<Vector>();
    for (std::size_t i = 0; i < vector.size(); ++i) vector.set(i, resolve(vector.at(i)));
  }

  // Tokens ----------------------------------------------------------------------------------------

  // Consumes the bytes before the first that `stops`, or as many of them as are buffered.
  template <class Stops>
  std::string_view take_until(Stops stops) {
    const std::string_view bytes = input_.buffered();
    const std::string_view taken(bytes.begin(), std::ranges::find_if(bytes, stops));
    input_.skip(taken.size());
    return taken;
  }

  void keep(std::string_view bytes) {
    gc::require_room(so_far_.text.size());
    so_far_.text += bytes;
  }

  std::string_view well_formed(std::string_view text) const {
    const std::size_t good = well_formed_utf8(text);
    if (good == text.size()) return text;
    const std::string hint = notes_positions_
                                 ? "; save the file as UTF-8, or name its encoding in its first "
                                   "line, as in \"; coding: latin-1\" or \"; coding: euc-jp\""
                                 : "";
    reject("the byte #x" + number_to_string(Fixnum(static_cast<unsigned char>(text[good])), 16) +
           " is not UTF-8" + hint);
  }

  void read_token() {
    std::string_view token = take_until(is_delimiter);
    // Most tokens lie whole in the buffer, and need no copy.
    if (input_.buffered().empty() || !so_far_.text.empty()) {
      keep(token);
      const int next = input_.peek();
      if (next != Input::end && !is_delimiter(static_cast<char>(next))) return;
      token = so_far_.text;
    }
    so_far_.lexeme = Lexeme::none;
    if (token.front() == '#') return read_sharp_token(well_formed(token));
    if (token == ".") return read_dot();
    if (may_start_number(token.front())) {
      if (const std::optional<Value> number = parse_number(token)) return deliver(*number);
    }
    well_formed(token);
    deliver(folds_case_ ? scheme_symbol(folded_name(token)) : scheme_symbol(token));
  }

  void read_sharp_token(std::string_view token) {
    if (token.starts_with("#\\")) return deliver(character_named(token.substr(2)));
    const std::string name = folded_name(token);
    if (name == "#t" || name == "#true") return deliver(constants::true_value);
    if (name == "#f" || name == "#false") return deliver(constants::false_value);
    if (name == "#u8" && input_.buffered().starts_with('(')) return open(Kind::bytevector, 1);
    if (name == "#!fold-case" || name == "#!no-fold-case") {
      folds_case_ = name == "#!fold-case";
      return;
    }
    const std::optional<Value> number = parse_number(token);
    if (!number) reject(excerpt(token) + " is no number, nor any other syntax that starts with #");
    deliver(*number);
  }

  static std::string excerpt(std::string_view token) {
    constexpr std::size_t most_bytes = 40;
    if (token.size() <= most_bytes) return std::string(token);
    return std::string(token.substr(0, well_formed_utf8(token.substr(0, most_bytes)))) + "...";
  }

  // Characters and strings ------------------------------------------------------------------------

  void start_character() {
    const int first = input_.peek(2);
    if (first != Input::end && is_delimiter(static_cast<char>(first))) {
      input_.skip(3);
      return deliver(Character(static_cast<char32_t>(first)));
    }
    enter(Lexeme::token, 0);
  }

  Character character_named(std::string_view name) const {
    if (name.empty()) reject("the input ends after #\\");
    std::string_view rest = name;
    const char32_t first = take_utf8(rest).value_or(replacement_character);
    if (rest.empty()) return Character(first);
    const std::string lower = folded_name(name);
    for (const auto& [known, code] : character_names) {
      if (lower == known) return Character(code);
    }
    const auto code = lower.front() == 'x' ? hexadecimal_character(rest) : std::nullopt;
    if (!code) reject("#\\" + excerpt(name) + " names no character");
    return Character(*code);
  }

  // The rest of a string, or of a symbol between bars.
  std::string_view read_quoted(char quote) {
    const auto is_special = [quote](char byte) {
      return byte == quote || byte == '\\' || byte == '\r';
    };
    for (int byte = input_.peek(); byte != quote; byte = input_.peek()) {
      if (byte == Input::end) reject(quote == '"' ? "unclosed string" : "unclosed |symbol|");
      if (byte == '\\') {
        read_escape();
      } else if (byte == '\r') {
        if (input_.peek(1) != '\n') keep("\r");
        input_.skip();
      } else {
        keep(take_until(is_special));
      }
    }
    input_.skip();
    so_far_.lexeme = Lexeme::none;
    return well_formed(so_far_.text);
  }

  void read_escape() {
    const int next = input_.peek(1);
    if (next == Input::end) return input_.skip();
    if (next == 'x' || next == 'X') return read_hexadecimal_escape();
    if (is_blank(next)) return skip_line_continuation();
    const auto letter = static_cast<char>(next);
    if (const std::size_t index = escape_letters.find(letter); index != std::string_view::npos) {
      so_far_.text += escaped_bytes[index];
    } else if (letter == '"' || letter == '\\' || letter == '|') {
      so_far_.text += letter;
    } else {
      reject_escape(next < 0x80 ? std::string("\\") + letter + " is no escape" : "no such escape");
    }
    input_.skip(2);
  }

  [[noreturn]] void reject_escape(const std::string& cause) {
    const std::optional<SourcePosition> position = input_.position();
    input_.skip();
    reject(cause + "; a backslash itself is written \\\\", position);
  }

  void read_hexadecimal_escape() {
    constexpr std::size_t longest = 40;
    std::size_t end = 2;
    const auto is_digit_at = [this](std::size_t index) {
      const int byte = input_.peek(index);
      return is_digit(byte) || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'f');
    };
    while (end < longest && is_digit_at(end)) ++end;
    if (input_.peek(end) != ';') reject_escape("\\x needs hexadecimal digits and a semicolon");
    const std::string_view digits = input_.buffered().substr(2, end - 2);
    const std::optional<char32_t> code = hexadecimal_character(digits);
    if (!code) reject_escape("\\x" + std::string(digits) + "; is no character");
    append_utf8(so_far_.text, *code);
    input_.skip(end + 1);
  }

  void skip_line_continuation() {
    std::size_t end = 1;
    const auto skip_spaces = [&] {
      while (input_.peek(end) == ' ' || input_.peek(end) == '\t') ++end;
    };
    skip_spaces();
    const std::size_t line_end = end;
    if (input_.peek(end) == '\r') ++end;
    if (input_.peek(end) == '\n') ++end;
    if (end == line_end) reject_escape("a backslash and a space must end the line");
    skip_spaces();
    input_.skip(end);
  }

  Gathered& so_far_;
  Input& input_;
  bool& folds_case_;
  Value culprit_;
  bool notes_positions_ = false;
  std::optional<Value> result_;
};

}  // namespace

Value read_scheme(Stream stream) {
  const Reading reading(stream);
  Gathered gathered;
  return reading.resume(gathered, [&] {
    return SchemeReader(gathered, reading.input(), reading.folds_case(), stream)
        .read(stream->medium() == StreamRecord::Medium::source);
  });
}

Value read_scheme_text(std::string_view text) {
  Input input;
  input.start(text);
  Gathered gathered;
  bool folds_case = false;
  return SchemeReader(gathered, input, folds_case, nil()).read(false);
}

Stream open_scheme_source(std::string_view path) {
  return open_source_file(path, Decoding::unicode);
}

Value read_scheme_file(std::string_view path, bool folds_case) {
  const Stream stream = open_scheme_source(path);
  Reading(stream).folds_case() = folds_case;
  ListBuilder data;
  for (Value datum; (datum = read_scheme(stream)) != constants::end_of_file;) data.add(datum);
  return data.finish();
}

}  // namespace fuda
