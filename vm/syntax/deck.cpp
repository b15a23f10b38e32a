#include "vm/syntax/deck.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "vm/error.h"
#include "vm/lists.h"
#include "vm/number/integer.h"
#include "vm/number/numeral.h"
#include "vm/symbols.h"

namespace fuda {
namespace {

bool is_among(int byte, std::string_view bytes) {
  return byte != Input::end && bytes.find(static_cast<char>(byte)) != std::string_view::npos;
}

bool separates_atoms(int byte) { return is_among(byte, " \t\n\v\f\r,"); }

bool ends_atom(int byte) {
  return byte == Input::end || separates_atoms(byte) || is_among(byte, "()<>';.");
}

// Of the first such byte from `start` on, or else of the end of the line or the input.
std::size_t distance_to(Input& input, std::size_t start, int wanted) {
  for (std::size_t at = start;; ++at) {
    const int byte = input.peek(at);
    if (byte == wanted || byte == '\n' || byte == Input::end) return at;
  }
}

// The next byte that is neither a separator nor in a comment.
int skip_separators(Input& input) {
  for (int byte = input.peek();; byte = input.peek()) {
    if (byte != ';' && !separates_atoms(byte)) return byte;
    input.skip(byte == ';' ? distance_to(input, 0, '\n') : 1);
  }
}

// Looks at the start of the input, and consumes nothing.
class NumberScanner {
 public:
  explicit NumberScanner(Input& input) : input_(input) {}

  // Of the number that is there: -17, 6.E1, 600.00E-1, 777Q or 7Q2. Zero if there is none.
  std::size_t length() const {
    const std::size_t whole = after_signed_digits(0);
    if (whole == 0) return 0;
    if (is_among(input_.peek(whole), "Qq")) return if_last(after_digits(whole + 1));
    const std::size_t fraction = input_.peek(whole) == '.' ? after_digits(whole + 1) : whole;
    const std::size_t exponent =
        is_among(input_.peek(fraction), "Ee") ? after_signed_digits(fraction + 1) : 0;
    if (if_last(exponent) != 0) return exponent;
    return if_last(fraction > whole + 1 && ends_atom(input_.peek(fraction)) ? fraction : whole);
  }

 private:
  std::size_t after_digits(std::size_t at) const {
    while (is_among(input_.peek(at), "0123456789")) ++at;
    return at;
  }
  std::size_t after_signed_digits(std::size_t at) const {
    if (is_among(input_.peek(at), "+-")) ++at;
    const std::size_t end = after_digits(at);
    return end > at ? end : 0;
  }
  std::size_t if_last(std::size_t end) const { return ends_atom(input_.peek(end)) ? end : 0; }

  Input& input_;
};

// It keeps its own stack, so depth is no limit. It consumes a token only when it has seen all of
// it, so it can go on after a wait for input.
class DeckReader final : public PartialRead {
 public:
  DeckReader(Input& input, Stream stream) : input_(&input), culprit_(stream) {}

  std::optional<Value> read() {
    if (open_.empty() && !find_deck_datum(*input_)) return std::nullopt;
    input_->set_inside_form(true);
    while (!result_) step();
    return result_;
  }

  void trace(gc::Visitor& visitor) override {
    visitor.visit(culprit_);
    for (Value& item : items_) visitor.visit(item);
  }

 private:
  // A list or a prefix that has been begun.
  struct Open {
    int sign;  // One of ( < ' *
    std::size_t first_item;
    std::optional<SourcePosition> position;
    std::optional<std::size_t> tail = std::nullopt;  // The item after the dot.

    bool is_prefix() const { return sign == '\'' || sign == '*'; }
  };

  [[noreturn]] void reject(std::string cause, std::optional<SourcePosition> position) const {
    throw LispError{Fault::read, culprit_, std::move(cause), position};
  }

  void step() {
    const int byte = skip_separators(*input_);
    start_ = input_->position();
    if (byte == Input::end) meet_end();
    gc::require_room(open_.size() * sizeof(Open) + items_.size() * sizeof(Value));
    if (!ends_atom(byte) && !is_copy_prefix()) return deliver(read_atom());
    input_->skip();
    switch (byte) {
      case '.': return read_dot();
      case ')': return close();
      case '>': return close_brackets();
      default: open_.push_back({byte, items_.size(), start_});
    }
  }

  // A missing ) swallows all that follows, so the outermost list is the one to look at.
  [[noreturn]] void meet_end() const {
    const auto list = std::ranges::find_if_not(open_, &Open::is_prefix);
    if (list == open_.end()) reject("the input ends after a quote", open_.back().position);
    reject(list->sign == '<' ? "unclosed bracket" : "unclosed parenthesis", list->position);
  }

  // Not if the star stands alone, or begins a name that goes on or ends with another.
  bool is_copy_prefix() {
    if (input_->peek() != '*' || input_->peek(1) == '*') return false;
    const std::size_t length = name_length();
    return length == 1 ? is_among(input_->peek(1), "(<'") : input_->peek(length - 1) != '*';
  }

  void read_dot() {
    if (open_.empty() || open_.back().is_prefix() || open_.back().tail ||
        open_.back().first_item == items_.size()) {
      reject("a dot belongs between the last two objects of a list", start_);
    }
    open_.back().tail = items_.size();
  }

  void close() {
    const Open list = open_.back();
    if (list.is_prefix()) reject("an object must follow the quote", list.position);
    if (list.tail && *list.tail + 1 != items_.size()) {
      reject("exactly one object must follow a dot", list.position);
    }
    const auto items = std::span(items_).subspan(list.first_item);
    const Value datum =
        list.tail ? list_of(items.first(items.size() - 1), items.back()) : list_of(items);
    items_.resize(list.first_item);
    deliver(finish(datum));
  }

  // With no < open, it closes everything.
  void close_brackets() {
    for (bool is_last = false; !is_last && !result_; close()) is_last = open_.back().sign == '<';
  }

  Value finish(Value datum) {
    const std::optional<SourcePosition> position = open_.back().position;
    if (position && datum.is<Cons>()) note_position(datum.as<Cons>(), *position);
    open_.pop_back();
    return datum;
  }

  void deliver(Value datum) {
    while (!open_.empty() && open_.back().is_prefix()) {
      datum = finish(list({intern(open_.back().sign == '*' ? "COPY" : "QUOTE"), datum}));
    }
    if (open_.empty()) {
      result_ = datum;
    } else {
      items_.push_back(datum);
    }
  }

  std::size_t name_length() {
    std::size_t length = 0;
    while (!ends_atom(input_->peek(length))) ++length;
    return length;
  }

  std::string take(std::size_t length) {
    const std::string_view text = input_->buffered().substr(0, length);
    input_->skip(length);
    return upper_case(text);
  }

  Value read_atom() {
    if (const std::size_t length = NumberScanner(*input_).length()) return number(take(length));
    if (input_->peek() != '$' || input_->peek(1) != '$') return deck_symbol(take(name_length()));
    // In $$/any text/ the third character is the delimiter.
    const int delimiter = input_->peek(2);
    const std::size_t end = distance_to(*input_, 3, delimiter);
    if (delimiter == Input::end || input_->peek(end) != delimiter) {
      reject("the name after $$ lacks its closing delimiter", start_);
    }
    return deck_symbol(take(end + 1).substr(3, end - 3));
  }

  Value number(std::string text) const {
    if (const std::size_t mark = text.find('Q'); mark != std::string::npos) {
      constexpr std::size_t most_scale_digits = 3;
      const std::string scale = text.substr(mark + 1);
      if (scale.size() > most_scale_digits) reject("the scale factor is too large", start_);
      text.resize(mark);
      text.append(std::stoul("0" + scale), '0');
      const std::optional<Value> octal = parse_number(text, 8);
      if (!octal) reject("an octal number has no digit above 7", start_);
      return *octal;
    }
    std::ranges::replace(text, 'E', 'e');
    const std::optional<Value> value = parse_number(text);
    if (!value || (value->is<Flonum>() && std::isinf(value->as<Flonum>().get()))) {
      reject("the number is too large", start_);
    }
    return *value;
  }

  Input* input_;
  Value culprit_;
  std::vector<Open> open_;
  std::vector<Value> items_;  // The elements of every open list.
  std::optional<SourcePosition> start_;
  std::optional<Value> result_;
};

}  // namespace

std::string upper_case(std::string_view text) {
  std::string raised(text);
  for (char& letter : raised) {
    if (letter >= 'a' && letter <= 'z') letter = static_cast<char>(letter - 'a' + 'A');
  }
  return raised;
}

Symbol deck_symbol(std::string_view name) {
  const std::string raised = upper_case(name);
  if (raised == "NIL") return nil();
  if (raised == "T") return t();
  if (raised == "MAIN") return intern("main");
  return intern(raised == "UNDEF" ? "undef" : raised);
}

std::string deck_flonum_text(double number) {
  std::string text = upper_case(number_to_string(Flonum::make(number)));
  std::erase(text, '+');
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('E'), text.size()), ".0");
  return text;
}

bool find_deck_datum(Input& input) {
  input.set_inside_form(false);
  while (is_among(skip_separators(input), ")>")) input.skip();
  return !input.buffered().empty();
}

std::optional<Value> read_deck_datum(Stream stream) {
  const Reading reading(stream);
  DeckReader reader(reading.input(), stream);
  return reading.resume(reader, [&reader] { return reader.read(); });
}

}  // namespace fuda
