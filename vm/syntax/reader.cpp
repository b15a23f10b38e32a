#include "vm/syntax/reader.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "vm/error.h"
#include "vm/library_symbols.h"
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
        awaits_call_(reader.awaits_call_),
        token_(reader.token_),
        input_(input),
        options_(options) {}
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() { input_.set_inside_form(false); }

  Result finish() {
    if (token_.read_rest != nullptr) go_on_with(token_.read_rest);
    while (!result_) step();
    awaits_call_ = result_->kind == Result::Kind::call;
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

  // The macro character is in the token.
  void read_sharp() {
    const int next = input_.peek();
    if (next == '\'' || next == '!' || next == '\\' || has(next, syntax::open)) input_.skip();
    if (next == '\'') return begin(Kind::function);
    if (next == '!') return go_on_with(&Run::skip_line);
    if (next == '\\') return go_on_with(&Run::read_character);
    if (has(next, syntax::open)) return begin(Kind::vector);
    go_on_with(&Run::read_sharp_token);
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

  // Any look at the input may abandon the read, which then goes on with another call of `rest`.
  void go_on_with(void (Run::*rest)()) {
    token_.read_rest = rest;
    input_.set_inside_form(true);
    (this->*rest)();
    token_.read_rest = nullptr;
  }

  void step() {
    const int byte = skip_blanks();
    if (byte == Input::end) return meet_end();
    token_.start = input_.position();
    token_.text.clear();
    token_.is_plain = true;
    const syntax::Bits bits = options_.readtable[byte];
    constexpr syntax::Bits acts_alone = syntax::macro | syntax::single | syntax::open |
                                        syntax::close | syntax::string_quote | syntax::comment;
    const bool is_pair_dot = (bits & syntax::dot) != 0 && is_in_list();
    if ((bits & acts_alone) == 0 && !is_pair_dot) return go_on_with(&Run::read_atom);

    input_.skip();
    if ((bits & syntax::comment) != 0) return go_on_with(&Run::skip_line);
    if ((bits & syntax::open) != 0) return begin(Kind::list);
    if ((bits & syntax::close) != 0) return close();
    if (is_pair_dot) return read_dot();
    if ((bits & syntax::macro) != 0) return read_macro(byte);
    if ((bits & syntax::string_quote) != 0) return go_on_with(&Run::read_string);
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

  void begin(Kind kind) { push(frames_, {kind, items_.size(), token_.start}); }

  void read_dot() {
    Frame& frame = frames_.back();
    if (frame.kind != Kind::list) reject("a list has a second dot", token_.start);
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
    if (function == comma_macro) return go_on_with(&Run::read_comma);
    if (function == sharp_macro) {
      token_.text.assign(1, static_cast<char>(byte));
      return go_on_with(&Run::read_sharp);
    }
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

  void read_sharp_token() {
    scan_token();
    const std::string_view text = token_.text;
    const int radix = token_.is_plain && text.size() > 1 ? radix_named(text[1]) : 0;
    const auto number = radix == 0 ? std::nullopt : parse_twos_complement(text.substr(2), radix);
    number ? deliver(*number) : deliver_symbol();
  }

  void read_character() {
    const int first = input_.take();
    if (first == Input::end) reject("the input ends after #\\", token_.start);
    token_.text.assign(1, static_cast<char>(first));
    go_on_with(&Run::read_character_name);
  }

  void read_character_name() {
    if (has(static_cast<unsigned char>(token_.text.front()), syntax::alphabetic)) scan_token();
    const std::optional<Fixnum> character = parse_character(token_.text);
    if (!character) reject("#\\" + token_.text + " names no character", token_.start);
    deliver(*character);
  }

  // Atoms -----------------------------------------------------------------------------------------

  void scan_token() {
    for (int byte = input_.peek(); byte != Input::end; byte = input_.peek()) {
      if (!token_.text.empty() && has(byte, syntax::terminator)) return;
      if (has(byte, syntax::escape)) {
        token_.is_plain = false;
        byte = input_.peek(1);
        input_.skip();
        if (byte == Input::end) reject("the input ends after an escape character", token_.start);
      }
      input_.skip();
      push(token_.text, static_cast<char>(byte));
    }
    meet_end_in_atom();
  }

  // Inside a list, the end of the input is reported as an unclosed parenthesis.
  void meet_end_in_atom() const {
    if (!options_.end_is_delimiter && std::ranges::all_of(frames_, is_prefix)) {
      reject("the input ends in the middle of an object; a blank or newline must follow",
             token_.start);
    }
  }

  void read_atom() {
    scan_token();
    const auto number =
        token_.is_plain ? parse_number(token_.text, options_.readtable) : std::nullopt;
    if (!number) return deliver_symbol();
    if (number->is<Flonum>() && std::isinf(number->as<Flonum>().get())) {
      throw LispError{Fault::floating_overflow, nil(), "the number is too large for a flonum",
                      token_.start};
    }
    deliver(*number);
  }

  void read_single(int byte) {
    token_.text.assign(1, static_cast<char>(byte));
    deliver_symbol();
  }

  void deliver_symbol() {
    if (options_.intern) {
      result_ = {Result::Kind::call, list({*options_.intern, String::make(token_.text)})};
    } else {
      deliver(options_.is_library ? library_symbol(token_.text)
                                  : intern(token_.text, options_.obvector));
    }
  }

  void read_string() {
    while (true) {
      const int byte = input_.peek();
      if (byte == Input::end) reject("unclosed string", token_.start);
      if (has(byte, syntax::string_quote)) {
        const int next = input_.peek(1);
        input_.skip();
        if (next == Input::end) meet_end_in_atom();
        if (!has(next, syntax::string_quote)) break;
      }
      input_.skip();
      push(token_.text, static_cast<char>(byte));
    }
    deliver(String::make(token_.text));
  }

  Value culprit_;
  std::vector<Frame>& frames_;
  std::vector<Value>& items_;
  bool& awaits_call_;
  Token& token_;
  Input& input_;
  const ReadOptions& options_;
  std::optional<Result> result_;
};

Reader::Result Reader::read(Input& input, const ReadOptions& options) {
  return Run(*this, input, options).finish();
}

Reader Reader::after_sharp(Value culprit) {
  Reader reader(culprit);
  reader.token_.read_rest = &Run::read_sharp;
  reader.token_.text.assign(1, '#');
  return reader;
}

Reader::Result Reader::resume(Input& input, const ReadOptions& options, Value result_of_call) {
  Run run(*this, input, options);
  if (std::exchange(awaits_call_, false)) run.deliver(result_of_call);
  return run.finish();
}

void Reader::trace(gc::Visitor& visitor) {
  visitor.visit(culprit_);
  for (Value& item : items_) visitor.visit(item);
}

Value read_library_form(std::string_view text) {
  Input input;
  input.start(text);
  const Reader::Result result =
      Reader(nil()).read(input, {.is_library = true, .end_is_delimiter = true});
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
