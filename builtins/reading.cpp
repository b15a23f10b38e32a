// The reader and its tables. `read` itself is in lisp/utilisp/reading.l, since it may call Lisp.

#include <algorithm>
#include <utility>

#include "builtins/builtin.h"
#include "builtins/obvectors.h"
#include "builtins/streams.h"
#include "builtins/text.h"
#include "vm/syntax/backquote.h"
#include "vm/syntax/notation.h"
#include "vm/syntax/reader.h"
#include "vm/variables.h"

namespace fuda {
namespace {

// A readtable or a macrotable.
class Table : public Vector {
 public:
  static constexpr const char* description = "a vector of 256 elements";
  static bool test(Value value) { return Readtable::fits(value); }
  static bool test_header(Object object) { return Readtable::fits(object); }
};

Value first_readtable() {
  static gc::Root table(Readtable().to_vector());
  return table.get();
}

Value first_macrotable() {
  static gc::Root table(make_standard_macrotable());
  return table.get();
}

SystemVariable readtable("readtable",
                         "A vector with a fixnum for each character, whose bits give its syntax.",
                         first_readtable);
SystemVariable default_readtable("default-readtable", "The first value of readtable.",
                                 first_readtable);
SystemVariable macrotable("macrotable", "A vector with the function of each macro character.",
                          first_macrotable);
SystemVariable default_macrotable("default-macrotable", "The first value of macrotable.",
                                  first_macrotable);
SystemVariable intern_variable("intern",
                               "The function with which the reader turns a name into a symbol.",
                               []() -> Value { return intern("intern"); });

Table table_or(std::optional<Table> given, const SystemVariable& variable) {
  return given ? *given : expect<Table>(variable.value());
}

void add_syntax(Table table, CharacterCode character, syntax::Bits bits) {
  table.set(character.code(), Fixnum(Readtable(table)[character.code()] | bits));
}

ReadOptions options_for(Stream stream) {
  const Value function = intern_variable.value();
  const bool is_standard =
      function == intern_variable && intern_variable.get()->definition.is<Procedure>();
  return {
      .readtable = Readtable(expect<Table>(readtable.value())),
      .macrotable = expect<Table>(macrotable.value()),
      .obvector = current_obvector(),
      .intern = is_standard ? std::nullopt : std::optional(function),
      .notes_positions = stream->medium() == StreamRecord::Medium::source,
      .end_is_delimiter = stream->medium() == StreamRecord::Medium::terminal,
  };
}

// A read that waits for the result of a call.
struct WaitingRecord final : Pinned {
  WaitingRecord(Reader reader, Value call)
      : Pinned(Kind::reader), reader(std::move(reader)), call(call) {}

  void trace(gc::Visitor& visitor) override {
    reader.trace(visitor);
    visitor.visit(call);
  }

  Reader reader;
  Value call;
};

class Waiting : public Handle<WaitingRecord, Kind::reader> {
 public:
  static constexpr const char* description = "a reader";
};

// What a result other than a call means to the caller.
Value conclude(Reader::Result result, Stream stream, std::optional<Value> end_marker) {
  if (result.kind == Reader::Result::Kind::datum) return result.value;
  if (!end_marker) fail_at_end(stream);
  close_at_end(stream);
  return *end_marker;
}

// A read that needs no call makes no object for the reader.
Value begin_read(Reader reader, Stream stream, std::optional<Value> end_marker) {
  const Reading reading(stream);
  const Reader::Result result =
      reading.resume(reader, [&] { return reader.read(reading.input(), options_for(stream)); });
  if (result.kind != Reader::Result::Kind::call) return conclude(result, stream, end_marker);
  return make_pinned<WaitingRecord>(std::move(reader), result.value)->to_value();
}

}  // namespace

Readtable readtable_for_printing() {
  const Value table = followed(symbol_value(readtable));
  return table.is<Table>() ? Readtable(table.as<Table>()) : Readtable();
}

BUILTIN("%begin-read", "(%begin-read stream [end])",
        "The next datum, or a reader that waits for a call. If end is given, it is the result at "
        "the end of the input.",
        [](Stream stream, std::optional<Value> end) {
          return begin_read(Reader(stream), stream, end);
        });

BUILTIN("%begin-sharp", "(%begin-sharp stream)", "As %begin-read, after a #.", [](Stream stream) {
  return begin_read(Reader::after_sharp(stream), stream, std::nullopt);
});

BUILTIN("%awaited-call", "(%awaited-call x)",
        "The (function argument...) that x waits for if it is a reader, otherwise nil.",
        [](Untouched x) -> Value { return x.is<Waiting>() ? x.as<Waiting>()->call : nil(); });

BUILTIN("%resume-read", "(%resume-read reader stream result)",
        "Gives reader the result of its call, and goes on as %begin-read does.",
        [](Waiting waiting, Stream stream, Untouched value) -> Value {
          waiting->changed();
          const Reader::Result result =
              waiting->reader.resume(Reading(stream).input(), options_for(stream), value);
          if (result.kind != Reader::Result::Kind::call) {
            return conclude(result, stream, std::nullopt);
          }
          waiting->call = result.value;
          return waiting;
        });

BUILTIN("%place-at-symbol", "(%place-at-symbol form symbol stream)",
        "Gives form the source position of symbol, which has just been read from stream.",
        [](Cons form, Symbol symbol, Stream stream) {
          if (auto position = Reading(stream)->position()) {
            position->column -= std::min<std::size_t>(symbol.name().size(), position->column - 1);
            note_position(form, *position);
          }
          return form;
        });

BUILTIN("readmacro", "(readmacro character function [readtable] [macrotable])",
        "Makes the reader call function, with no arguments, for an object that starts with "
        "character. Returns function.",
        [](CharacterCode character, Untouched function, std::optional<Table> bits,
           std::optional<Table> functions) {
          table_or(functions, macrotable).set(character.code(), function);
          add_syntax(table_or(bits, readtable), character, syntax::macro);
          return function;
        });

BUILTIN("single-character", "(single-character character [readtable])",
        "Makes the reader take character as a symbol by itself, whatever is beside it.",
        [](CharacterCode character, std::optional<Table> bits) {
          add_syntax(table_or(bits, readtable), character, syntax::single | syntax::delimiter);
        });

BUILTIN("convert-back-quote", "(convert-back-quote template)",
        "The form that the reader makes of template after a backquote.",
        [](Value pattern) { return expand_backquote(resolved(pattern, Reach::tree)); });

BUILTIN("%mark-comma", "(%mark-comma splices form)", "What ,form or ,@form reads as.",
        [](Value splices, Untouched form) {
          return splices == nil() ? mark_comma(form) : mark_splice(form);
        });

BUILTIN("%parse-character", "(%parse-character name)", "The code of #\\name, or nil.",
        [](String name) -> Value {
          const std::optional<Value> code = parse_character(name.view());
          return code.value_or(nil());
        });

BUILTIN(
    "%parse-twos-complement", "(%parse-twos-complement digits radix)",
    "The integer that digits spell after #x, #o or #b, or nil.",
    [](String digits, Fixnum radix) -> Value {
      if (radix != Fixnum(2) && radix != Fixnum(8) && radix != Fixnum(16)) {
        wrong_type(radix, "2, 8 or 16");
      }
      return parse_twos_complement(digits.view(), static_cast<int>(radix.get())).value_or(nil());
    });

}  // namespace fuda
