#include "vm/syntax/printer.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "vm/error.h"
#include "vm/needs.h"
#include "vm/number/integer.h"
#include "vm/procedure.h"
#include "vm/syntax/deck.h"
#include "vm/syntax/notation.h"
#include "vm/syntax/scheme_writer.h"

namespace fuda {
namespace {

// Text is made in portions of about this size, so that a circular list does not fill the memory.
constexpr std::size_t portion_bytes = std::size_t{1} << 20;

class Printer {
 public:
  Printer(Value value, const PrintOptions& options) : options_(options) { begin(value); }

  std::string& text() { return text_; }
  const Needs& needs() const { return needs_; }

  // Goes on until the text has grown by `bytes`. False if the value is all printed before that.
  bool advance(std::size_t bytes) {
    const std::size_t goal = text_.size() + bytes;
    while (!open_.empty() && text_.size() < goal) step();
    if (open_.empty()) return false;
    check_interrupt();
    // Every open list has a cons of its own, unless a list is inside itself.
    if (open_.size() * cons_bytes > gc::statistics().used_bytes) {
      fail(Fault::argument_type, open_.front().list, "cannot print a list that contains itself");
    }
    return true;
  }

 private:
  struct OpenList {
    Value list;  // The part still to print.
    std::size_t printed;
  };

  // How much of a future's value is sure to be printed.
  Reach reach(bool is_tail) const {
    if (options_.length != 0) return Reach::value;
    return options_.level == 0 ? Reach::tree : is_tail ? Reach::spine : Reach::value;
  }

  void begin(Value value) {
    value = needs_.look_at(value, reach(false));
    if (!value.is<Cons>()) return append_atom(value);
    if (open_.size() + 1 == options_.level) {
      text_ += '?';
      return;
    }
    text_ += '(';
    open_.push_back({value, 0});
  }

  void step() {
    OpenList& top = open_.back();
    top.list = needs_.look_at(top.list, reach(true));
    if (!top.list.is<Cons>()) {
      if (top.list != nil()) {
        text_ += " . ";
        append_atom(top.list);
      }
      return close();
    }
    if (top.printed > 0) text_ += ' ';
    if (++top.printed == options_.length) {
      text_ += "???";
      return close();
    }
    const auto cell = top.list.as<Cons>();
    top.list = cell.cdr();
    begin(cell.car());
  }

  void close() {
    text_ += ')';
    open_.pop_back();
  }

  void append_atom(Value atom) {
    if (atom.is<Symbol>()) return append_symbol(atom.as<Symbol>().name().view());
    if (atom.is<String>()) return append_string(atom.as<String>().view(), options_.slashify);
    if (atom.is<Flonum>()) return append_number(atom.as<Flonum>().get());
    if (atom.is<Procedure>()) return append_procedure(atom.as<Procedure>());
    if (atom.is<Stream>()) return append_stream(atom.as<Stream>());
    if (atom.is<Integer>()) {
      text_ += integer_to_string(atom);
    } else if (marker::test(atom)) {
      text_ += "UNBOUND#";
    } else if (const char* const mark = type_mark(atom)) {
      text_.append(mark).append(std::to_string(atom.address()));
    } else {
      append_scheme_object(atom);
    }
  }

  // A record may hold any amount, which printlevel and printlength do not reach.
  void append_scheme_object(Value atom) {
    constexpr std::size_t longest_record = 200;
    text_ += to_scheme_text(atom, options_.slashify ? WriteStyle::write : WriteStyle::display,
                            atom.is<ObjectOf<Kind::record>>() ? longest_record : std::string::npos);
  }

  // Null for an object that only Scheme has.
  static const char* type_mark(Value atom) {
    if (!atom.is<Object>()) return nullptr;
    switch (atom.as<Object>().kind()) {
      case Kind::vector: return "V#";
      case Kind::reference: return "R#";
      case Kind::hash_table: return "H#";
      default: return nullptr;
    }
  }

  void append_number(double number) {
    if (!runs_deck) return append_flonum(text_, number, options_.digits);
    text_ += deck_flonum_text(number);
  }

  void append_symbol(std::string_view name) {
    if (runs_deck || !options_.slashify) {
      runs_deck ? text_ += upper_case(name) : text_ += name;
      return;
    }
    syntax::Bits needs_slash = syntax::slash_first | syntax::macro;
    for (const char byte : name) {
      if ((options_.readtable[static_cast<unsigned char>(byte)] & needs_slash) != 0) {
        text_ += '/';
      }
      text_ += byte;
      needs_slash = syntax::slash_inside;
    }
  }

  void append_string(std::string_view string, bool quoted) {
    if (!quoted) {
      text_ += string;
      return;
    }
    text_ += '"';
    for (const char byte : string) {
      if (byte == '"') text_ += '"';
      text_ += byte;
    }
    text_ += '"';
  }

  void append_procedure(Procedure procedure) {
    const Value name = procedure->name();
    text_.append("C#").append(name.is<Symbol>() ? name.as<Symbol>().name().view() : "lambda");
  }

  void append_stream(Stream stream) {
    text_ += "S#";
    const Value name = stream->name();
    name.is<String>() ? append_string(name.as<String>().view(), true) : append_atom(name);
  }

  const PrintOptions& options_;
  Needs needs_;
  std::string text_;
  std::vector<OpenList> open_;
};

}  // namespace

std::string to_text(Value value, const PrintOptions& options, std::size_t max_bytes) {
  Printer printer(value, options);
  std::string& text = printer.text();
  while (text.size() <= max_bytes && printer.advance(std::min(max_bytes, portion_bytes) + 1)) {
    gc::require_room(text.size());
  }
  if (text.size() > max_bytes) text.replace(max_bytes, std::string::npos, "...");
  return std::move(text);
}

void print(Value value, Stream stream, const PrintOptions& options, std::string_view ending) {
  Printer printer(value, options);
  bool has_more = printer.advance(portion_bytes);
  printer.needs().await();
  if (has_more) resolved(value, Reach::tree);
  const std::lock_guard hold(stream->mutex());
  WhenFull when_stuck = WhenFull::retry;
  for (; has_more; has_more = printer.advance(portion_bytes)) {
    stream->write(printer.text(), std::exchange(when_stuck, WhenFull::leave_waiting));
    printer.text().clear();
  }
  stream->write(printer.text().append(ending), when_stuck);
}

}  // namespace fuda
