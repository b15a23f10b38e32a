// Most data have no cycle, so the writer starts without looking for any. If it finds itself going
// round, it works out the labels and starts again.

#include "vm/syntax/scheme_writer.h"

#include <algorithm>
#include <bit>
#include <span>
#include <unordered_map>
#include <vector>

#include "vm/error.h"
#include "vm/io/stream.h"
#include "vm/needs.h"
#include "vm/pailisp/data.h"
#include "vm/procedure.h"
#include "vm/syntax/scheme_notation.h"

namespace fuda {
namespace {

// Atoms
// -------------------------------------------------------------------------------------------------

bool is_control(char32_t code) { return code < ' ' || (code >= 0x7f && code <= 0xa0); }

std::string hexadecimal(char32_t code) { return number_to_string(Fixnum(code), 16); }

void append_quoted(std::string& text, std::u32string_view characters, char quote) {
  using namespace scheme_notation;
  text += quote;
  for (const char32_t code : characters) {
    if (code == static_cast<char32_t>(quote) || code == '\\') text += '\\';
    if (!is_control(code)) {
      append_utf8(text, code);
    } else if (const std::size_t index = escaped_bytes.find(static_cast<char>(code));
               index != std::string_view::npos) {
      text.append(1, '\\').append(1, escape_letters[index]);
    } else {
      text.append("\\x").append(hexadecimal(code)).append(";");
    }
  }
  text += quote;
}

void append_character_name(std::string& text, char32_t code) {
  text += "#\\";
  for (const auto& [name, named] : scheme_notation::character_names) {
    if (named == code) {
      text += name;
      return;
    }
  }
  if (!is_control(code)) return append_utf8(text, code);
  text.append("x").append(hexadecimal(code));
}

bool needs_bars(std::string_view name) {
  using namespace scheme_notation;
  const auto is_special = [](char byte) {
    return is_delimiter(byte) || static_cast<unsigned char>(byte) < ' ' || byte == '\x7f' ||
           byte == '\\' || byte == '\'' || byte == '`' || byte == ',';
  };
  if (name.empty() || name == "." || name.front() == '#') return true;
  if (std::ranges::any_of(name, is_special)) return true;
  if (!may_start_number(name.front())) return false;
  // R7RS keeps what only starts as +nan.0 or -inf.0 from being a symbol too.
  constexpr std::size_t nan_bytes = 6;
  const std::optional<Value> start = parse_number(name.substr(0, nan_bytes));
  return (start && start->is<Flonum>() && !is_digit(name[1]) && name[1] != '.') ||
         parse_number(name);
}

std::string_view constant_text(Value constant) {
  if (constant == constants::true_value) return "#t";
  if (constant == constants::false_value) return "#f";
  if (constant == constants::end_of_file) return "#<eof>";
  return constant == constants::unspecified ? "#<unspecified>" : "#<unbound>";
}

std::string describe_port(Stream port) {
  const bool is_input = port->last_mode() == StreamRecord::Mode::input;
  std::string text = port->mode() == StreamRecord::Mode::closed ? "closed " : "";
  text += port->content() == StreamRecord::Content::binary ? "binary " : "";
  text += is_input ? "input-port" : "output-port";
  return port->medium() == StreamRecord::Medium::memory ? text : text + " " + port->label();
}

// What stands between #< and > for an object that cannot be read.
std::string describe_opaque(Value value) {
  if (value.is<Procedure>()) {
    const Value name = value.as<Procedure>()->name();
    if (!is_scheme_symbol(name)) return "procedure";
    return "procedure " + std::string(name.as<Symbol>().name().view());
  }
  switch (value.as<Object>().kind()) {
    case Kind::stream: return describe_port(value.as<Stream>());
    case Kind::record: return record_type_name(value.as<Record>().type());
    case Kind::multiple_values: return "values";
    case Kind::reference: return "reference";
    case Kind::hash_table: return "hash-table";
    case Kind::environment: return "environment";
    case Kind::process: return "process";
    case Kind::future: return "future";
    default: return "object";
  }
}

void append_bytevector(std::string& text, Bytevector bytes) {
  text += "#u8(";
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    text.append(i == 0 ? "" : " ").append(std::to_string(bytes.data()[i]));
  }
  text += ')';
}

// UtiLisp's strings and the names of symbols are bytes, which are taken for UTF-8.
void append_bytes(std::string& text, std::string_view bytes, bool is_quoted, char quote) {
  if (is_quoted) return append_quoted(text, Text::from_utf8(bytes).view(), quote);
  text += bytes;
}

void append_scheme_atom(std::string& text, Value atom, bool reads_back) {
  // A name that a macro has introduced starts with the name that it stands for.
  while (atom.is<Tuple<Kind::identifier>>()) atom = atom.as<Tuple<Kind::identifier>>().at(0);
  if (is_scheme_symbol(atom)) {
    const std::string_view name = atom.as<Symbol>().name().view();
    return append_bytes(text, name, reads_back && needs_bars(name), '|');
  }
  if (atom.is<String>()) return append_bytes(text, atom.as<String>().view(), reads_back, '"');
  if (atom.is<Bytevector>()) return append_bytevector(text, atom.as<Bytevector>());
  if (atom.is<Character>()) {
    return (reads_back ? append_character_name : append_utf8)(text, atom.as<Character>().get());
  }
  if (atom.is<Text>()) {
    if (reads_back) return append_quoted(text, atom.as<Text>().view(), '"');
    text += atom.as<Text>().to_utf8();
  } else if (atom.is<AnyNumber>()) {
    text += number_to_string(atom);
  } else if (atom == nil() || atom.is<Vector>()) {
    text += atom == nil() ? "()" : "#()";
  } else if (atom.is_pointer()) {
    text.append("#<").append(describe_opaque(atom)).append(">");
  } else {
    text += constant_text(atom);
  }
}

// Structure
// -------------------------------------------------------------------------------------------------

// The objects that need a label, by their bits, each with its number once that has been written.
using Labels = std::unordered_map<Word, std::optional<std::size_t>>;

// Finds the objects that are met again inside themselves, or with `all_shared` met again at all.
Labels find_labels(Value whole, bool all_shared) {
  struct Visit {
    std::span<const Value> rest;
    bool* is_open;
  };
  Labels labels;
  std::unordered_map<Word, bool> met;
  std::vector<Visit> visits;
  const auto meet = [&](Value value) {
    value = followed(value);
    const std::span<const Value> parts = written_parts(value);
    if (parts.empty()) return;
    const auto [entry, is_new] = met.try_emplace(value.bits(), true);
    if (is_new) return visits.push_back({parts, &entry->second});
    if (all_shared || entry->second) labels.try_emplace(value.bits());
  };
  for (meet(whole); !visits.empty(); check_interrupt()) {
    Visit& top = visits.back();
    if (top.rest.empty()) {
      *top.is_open = false;
      visits.pop_back();
    } else {
      meet(load_shared(std::exchange(top.rest, top.rest.subspan(1)).front()));
    }
  }
  return labels;
}

// A path from the whole down to a part. One that never ends comes back to the object that it
// passed when its length was last a power of two, which is Brent's way of finding a cycle.
struct Path {
  std::size_t length = 0;
  Value landmark;

  // False if the path has gone round.
  bool extend(Value object) {
    if (object == landmark) return false;
    if (std::has_single_bit(++length)) landmark = object;
    return true;
  }
};

class SchemeWriter {
 public:
  SchemeWriter(WriteStyle style, Labels labels, Needs& needs)
      : style_(style), labels_(std::move(labels)), needs_(needs) {}

  // Nothing if there is a cycle that has no label.
  std::optional<std::string> write(Value whole, std::size_t max_bytes) {
    begin(whole, Path());
    while (!open_.empty() && !goes_round_ && text_.size() <= max_bytes) {
      check_interrupt();
      gc::require_room(text_.size());
      open_.back().is_list ? step_in_list() : step_in_sequence();
    }
    if (goes_round_) return std::nullopt;
    return std::move(text_);
  }

 private:
  struct Open {
    std::span<const Value> rest;  // In a list, of the current pair.
    Path path;
    bool is_list;
    char closer;
    bool needs_space;
  };

  void begin(Value value, Path path) {
    value = needs_.look_at(value, Reach::written);
    const std::span<const Value> parts = written_parts(value);
    if (parts.empty()) return append_scheme_atom(text_, value, style_ != WriteStyle::display);
    if (!labels_.empty() && !append_label(value)) return;
    goes_round_ = !path.extend(value);
    const bool is_opaque = !value.is<Cons>() && !value.is<Vector>();
    if (is_opaque) {
      text_.append("#<").append(describe_opaque(value));
    } else {
      text_ += value.is<Cons>() ? "(" : "#(";
    }
    open_.push_back({parts, path, value.is<Cons>(), is_opaque ? '>' : ')', is_opaque});
  }

  // Whether the object itself is still to be written.
  bool append_label(Value object) {
    const auto found = labels_.find(object.bits());
    if (found == labels_.end()) return true;
    std::optional<std::size_t>& number = found->second;
    const bool is_first = !number;
    if (!number) number = labels_written_++;
    text_.append("#").append(std::to_string(*number)).append(is_first ? "=" : "#");
    return is_first;
  }

  void step_in_list() {
    Open& top = open_.back();
    if (top.rest.size() == 1) {
      const Value tail = needs_.look_at(load_shared(top.rest.front()), Reach::written);
      if (tail == nil()) return close();
      if (!tail.is<Cons>() || (!labels_.empty() && labels_.contains(tail.bits()))) {
        text_ += " . ";
        top.rest = {};
        return tail.is<Future>() ? append_scheme_atom(text_, tail, false) : begin(tail, top.path);
      }
      goes_round_ = !top.path.extend(tail);
      if (goes_round_) return;
      top.rest = written_parts(tail);
    }
    step_in_sequence();
  }

  void step_in_sequence() {
    Open& top = open_.back();
    if (top.rest.empty()) return close();
    if (std::exchange(top.needs_space, true)) text_ += ' ';
    begin(load_shared(std::exchange(top.rest, top.rest.subspan(1)).front()), top.path);
  }

  void close() {
    text_ += open_.back().closer;
    open_.pop_back();
  }

  WriteStyle style_;
  Labels labels_;
  Needs& needs_;
  std::size_t labels_written_ = 0;
  std::string text_;
  std::vector<Open> open_;
  bool goes_round_ = false;
};

std::string text_so_far(Value value, WriteStyle style, std::size_t max_bytes, Needs& needs) {
  const bool all_shared = style == WriteStyle::shared;
  std::optional<std::string> text;
  if (!value.is<Future>() && written_parts(value).empty()) {
    append_scheme_atom(text.emplace(), value, style != WriteStyle::display);
  }
  if (!text && !all_shared) text = SchemeWriter(style, {}, needs).write(value, max_bytes);
  if (!text && style == WriteStyle::simple) {
    fail(Fault::argument_type, value, "cannot write data that contain themselves without labels");
  }
  // Once is enough, unless another process is changing the data.
  while (!text)
    text = SchemeWriter(style, find_labels(value, all_shared), needs).write(value, max_bytes);
  if (text->size() > max_bytes) {
    const auto continues = [&](std::size_t i) { return ((*text)[i] & 0xc0) == 0x80; };
    while (max_bytes > 0 && continues(max_bytes)) --max_bytes;
    text->replace(max_bytes, std::string::npos, "...");
  }
  return *std::move(text);
}

}  // namespace

std::string to_scheme_text(Value value, WriteStyle style, std::size_t max_bytes) {
  Needs ignored;
  return text_so_far(value, style, max_bytes, ignored);
}

std::string to_final_scheme_text(Value value, WriteStyle style) {
  // A future that got its value between the search for labels and the writing would lack its own.
  if (style == WriteStyle::shared) resolved(value, Reach::written);
  Needs needs;
  std::string text = text_so_far(value, style, std::string::npos, needs);
  needs.await();
  return text;
}

}  // namespace fuda
