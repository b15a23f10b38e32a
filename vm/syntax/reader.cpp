#include "vm/syntax/reader.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "vm/error.h"
#include "vm/lists.h"
#include "vm/syntax/backquote.h"
#include "vm/syntax/notation.h"

namespace fuda {
namespace {

// The library defines functions of these names, for programs that call them.
KnownSymbol quote_macro("readquote");
KnownSymbol backquote_macro("read:backquote");
KnownSymbol comma_macro("read:comma");
KnownSymbol sharp_macro("readsharp");

Value standard_macro(int byte) {
  switch (byte) {
    case '\'': return quote_macro;
    case '`': return backquote_macro;
    case ',': return comma_macro;
    case '#': return sharp_macro;
    default: return nil();
  }
}

int radix_named(char letter) {
  switch (letter) {
    case 'x':
    case 'X': return 16;
    case 'o':
    case 'O': return 8;
    case 'b':
    case 'B': return 2;
    default: return 0;
  }
}

}  // namespace

// The reader at work, from one call by its owner until it has a result.
class Reader::Run {
 public:
  Run(Reader& reader, Input& input, const ReadOptions& options)
      : culprit_(reader.culprit_),
        frames_(reader.frames_),
        items_(reader.items_),
        input_(input),
        options_(options) {}
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() { input_.set_inside_form(false); }

  Result finish() {
    while (!result_) step();
    return *result_;
  }

  // Hands a datum to whatever waits for it.
  void deliver(Value datum) {
    for (; !frames_.empty() && is_prefix(frames_.back()); frames_.pop_back()) {
      datum = apply_prefix(frames_.back().kind, datum);
    }
    if (frames_.empty()) {
      result_ = {Result::Kind::datum, datum};
      return;
    }
    Frame& frame = frames_.back();
    if (frame.kind == Kind::dotted) reject("more than one object follows a dot", frame.position);
    if (frame.kind == Kind::awaiting_tail) frame.kind = Kind::dotted;
    push(items_, datum);
  }

  // The macro character has been consumed.
  void read_sharp(int sharp) {
    const int next = input_.peek();
    if (next == '\'' || next == '!' || next == '\\' || has(next, syntax::open)) input_.skip();
    if (next == '\'') return begin(Kind::function);
    if (next == '!') return skip_line();
    if (next == '\\') return read_character();
    if (has(next, syntax::open)) return begin(Kind::vector);

    token_.assign(1, static_cast<char>(sharp));
    const bool is_plain = scan_token();
    const int radix = is_plain && token_.size() > 1 ? radix_named(token_[1]) : 0;
    const auto number = radix == 0
                            ? std::nullopt
                            : parse_twos_complement(std::string_view(token_).substr(2), radix);
    number ? deliver(*number) : deliver_symbol();
  }

 private:
  using Kind = Frame::Kind;

  static bool is_prefix(const Frame& frame) { return frame.kind >= Kind::quote; }
  bool has(int byte, syntax::Bits bits) const {
    return byte != Input::end && (options_.readtable[byte] & bits) != 0;
  }
  bool is_in_list() const { return !frames_.empty() && frames_.back().kind < Kind::vector; }

  // Endless input must not take all the memory.
  template <class Container>
  static void push(Container& container, typename Container::value_type item) {
    if (container.size() == container.capacity()) {
      gc::require_room(2 * container.size() * sizeof item);
    }
    container.push_back(item);
  }

  [[noreturn]] void reject(std::string cause, std::optional<SourcePosition> position) const {
    throw LispError{Fault::read, culprit_, std::move(cause), position};
  }

  void step() {
    const int byte = skip_blanks();
    if (byte == Input::end) return meet_end();
    input_.set_inside_form(true);
    start_ = input_.position();
    const syntax::Bits bits = options_.readtable[byte];
    constexpr syntax::Bits acts_alone = syntax::macro | syntax::single | syntax::open |
                                        syntax::close | syntax::string_quote | syntax::comment;
    const bool is_pair_dot = (bits & syntax::dot) != 0 && is_in_list();
    if ((bits & acts_alone) == 0 && !is_pair_dot) return read_atom();

    input_.skip();
    if ((bits & syntax::comment) != 0) return skip_line();
    if ((bits & syntax::open) != 0) return begin(Kind::list);
    if ((bits & syntax::close) != 0) return close();
    if (is_pair_dot) return read_dot();
    if ((bits & syntax::macro) != 0) return read_macro(byte);
    if ((bits & syntax::string_quote) != 0) return read_string();
    read_single(byte);
  }

  int skip_blanks() {
    input_.set_inside_form(!frames_.empty());
    int byte = input_.peek();
    for (; has(byte, syntax::blank); byte = input_.peek()) input_.skip();
    return byte;
  }

  void skip_line() {
    for (int byte = input_.peek(); byte != Input::end && byte != '\n'; byte = input_.peek()) {
      input_.skip();
    }
  }

  // A missing ) swallows all that follows, so the outermost list is the one to look at.
  void meet_end() {
    for (const Frame& frame : frames_) {
      if (!is_prefix(frame)) reject("unclosed parenthesis", frame.position);
    }
    if (!frames_.empty()) {
      throw LispError{Fault::end_of_file, culprit_, "the input ends after a quote or comma",
                      frames_.back().position};
    }
    result_ = {Result::Kind::end_of_input, nil()};
  }

  // Lists -----------------------------------------------------------------------------------------

  void begin(Kind kind) { push(frames_, {kind, items_.size(), start_}); }

  void read_dot() {
    Frame& frame = frames_.back();
    if (frame.kind != Kind::list) reject("a list has a second dot", start_);
    frame.kind = Kind::awaiting_tail;
  }

  void close() {
    // Where an object must come next, a ) is surplus, and is skipped.
    if (frames_.empty() || is_prefix(frames_.back())) return;
    const Frame frame = frames_.back();
    if (frame.kind == Kind::awaiting_tail) return;
    const Value datum = gather(frame.kind, std::span(items_).subspan(frame.first_item));
    if (options_.notes_positions && frame.position && datum.is<Cons>()) {
      note_position(datum.as<Cons>(), *frame.position);
    }
    items_.resize(frame.first_item);
    frames_.pop_back();
    deliver(datum);
  }

  static Value gather(Kind kind, std::span<const Value> items) {
    if (kind == Kind::vector) return Vector::of(items);
    if (kind == Kind::dotted) return list_of(items.first(items.size() - 1), items.back());
    return list_of(items);
  }

  // Read macros -----------------------------------------------------------------------------------

  void read_macro(int byte) {
    const Value function = options_.macrotable
                               ? options_.macrotable->at(static_cast<std::size_t>(byte))
                               : standard_macro(byte);
    if (function == quote_macro) return begin(Kind::quote);
    if (function == backquote_macro) return begin(Kind::backquote);
    if (function == comma_macro) return read_comma();
    if (function == sharp_macro) return read_sharp(byte);
    result_ = {Result::Kind::call, list({function})};
  }

  void read_comma() {
    const bool splices = input_.peek() == '@';
    if (splices) input_.skip();
    begin(splices ? Kind::splice : Kind::comma);
  }

  static Value apply_prefix(Kind kind, Value datum) {
    switch (kind) {
      case Kind::backquote: return expand_backquote(datum);
      case Kind::comma: return mark_comma(datum);
      case Kind::splice: return mark_splice(datum);
      case Kind::function: return list({symbols::function, datum});
      default: return list({symbols::quote, datum});
    }
  }

  void read_character() {
    const int first = input_.take();
    if (first == Input::end) reject("the input ends after #\\", start_);
    token_.assign(1, static_cast<char>(first));
    if (has(first, syntax::alphabetic)) scan_token();
    const std::optional<Fixnum> character = parse_character(token_);
    if (!character) reject("#\\" + token_ + " names no character", start_);
    deliver(*character);
  }

  // Atoms -----------------------------------------------------------------------------------------

  // Adds the rest of a token to `token_`, and tells whether it was free of escapes.
  bool scan_token() {
    bool is_plain = true;
    for (int byte = peek_in_atom(); byte != Input::end; byte = peek_in_atom()) {
      if (!token_.empty() && has(byte, syntax::terminator)) break;
      input_.skip();
      if (has(byte, syntax::escape)) {
        is_plain = false;
        byte = input_.take();
        if (byte == Input::end) reject("the input ends after an escape character", start_);
      }
      push(token_, static_cast<char>(byte));
    }
    return is_plain;
  }

  // Inside a list, the end of the input is reported as an unclosed parenthesis.
  int peek_in_atom() {
    const int byte = input_.peek();
    if (byte == Input::end && !options_.end_is_delimiter &&
        std::ranges::all_of(frames_, is_prefix)) {
      reject("the input ends in the middle of an object; a blank or newline must follow", start_);
    }
    return byte;
  }

  void read_atom() {
    token_.clear();
    const auto number = scan_token() ? parse_number(token_, options_.readtable) : std::nullopt;
    if (!number) return deliver_symbol();
    if (number->is<Flonum>() && std::isinf(number->as<Flonum>().get())) {
      throw LispError{Fault::floating_overflow, nil(), "the number is too large for a flonum",
                      start_};
    }
    deliver(*number);
  }

  void read_single(int byte) {
    token_.assign(1, static_cast<char>(byte));
    deliver_symbol();
  }

  void deliver_symbol() {
    if (options_.intern) {
      result_ = {Result::Kind::call, list({*options_.intern, String::make(token_)})};
    } else {
      deliver(intern(token_, options_.obvector));
    }
  }

  void read_string() {
    token_.clear();
    while (true) {
      const int byte = input_.take();
      if (byte == Input::end) reject("unclosed string", start_);
      if (has(byte, syntax::string_quote)) {
        if (!has(peek_in_atom(), syntax::string_quote)) break;
        input_.skip();
      }
      push(token_, static_cast<char>(byte));
    }
    deliver(String::make(token_));
  }

  Value culprit_;
  std::vector<Frame>& frames_;
  std::vector<Value>& items_;
  Input& input_;
  const ReadOptions& options_;
  std::optional<Result> result_;
  std::optional<SourcePosition> start_;  // Of the token being read.
  std::string token_;
};

Reader::Result Reader::read(Input& input, const ReadOptions& options) {
  return Run(*this, input, options).finish();
}

Reader::Result Reader::read_after_sharp(Input& input, const ReadOptions& options) {
  Run run(*this, input, options);
  run.read_sharp('#');
  return run.finish();
}

Reader::Result Reader::resume(Input& input, const ReadOptions& options, Value result_of_call) {
  Run run(*this, input, options);
  run.deliver(result_of_call);
  return run.finish();
}

void Reader::trace(gc::Visitor& visitor) {
  visitor.visit(culprit_);
  for (Value& item : items_) visitor.visit(item);
}

Value read_library_form(std::string_view text) {
  Input input;
  input.start(text);
  const Reader::Result result = Reader(nil()).read(input, {.end_is_delimiter = true});
  if (result.kind != Reader::Result::Kind::datum) fail(Fault::end_of_file, nil());
  return result.value;
}

Vector make_standard_macrotable() {
  const Vector table = Vector::make(Readtable::size, nil());
  for (std::size_t byte = 0; byte < table.size(); ++byte) {
    table.set(byte, standard_macro(static_cast<int>(byte)));
  }
  return table;
}

}  // namespace fuda
