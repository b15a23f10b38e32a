// The three readers. What they have read must also print, and the text must read back.

#include "test/fuzz/fuzz.h"
#include "vm/pailisp/equivalence.h"
#include "vm/syntax/deck.h"
#include "vm/syntax/printer.h"
#include "vm/syntax/reader.h"
#include "vm/syntax/scheme_reader.h"
#include "vm/syntax/scheme_writer.h"

namespace fuda::fuzz {
namespace {

// A vector prints as its address, so it is the texts that are compared.
void check_utilisp_round_trip(Value datum) {
  const PrintOptions exact{.digits = 17};
  const std::string text = to_text(datum, exact);
  try {
    const std::string again = to_text(read_library_form(text), exact);
    require(again == text, text + " reads back as " + again);
  } catch (const LispError& error) {
    require(false, text + " does not read back: " + error.cause);
  }
}

void check_scheme_round_trip(Value datum) {
  const std::string text = to_scheme_text(datum, WriteStyle::shared);
  try {
    require(scheme_equal(read_scheme_text(text), datum), text + " reads back as something else");
  } catch (const LispError& error) {
    require(false, text + " does not read back: " + error.cause);
  }
}

}  // namespace

void utilisp_reader(std::string_view text) {
  const Reading source(open_source_text(text, "input.l"));
  const ReadOptions options{.notes_positions = true, .end_is_delimiter = text.size() % 2 == 0};
  while (true) {
    const Reader::Result result = Reader(nil()).read(source.input(), options);
    if (result.kind != Reader::Result::Kind::datum) return;
    check_utilisp_round_trip(result.value);
  }
}

void deck_reader(std::string_view text) {
  runs_deck = true;
  const Stream source = open_source_text(text, "input.l15");
  while (const std::optional<Value> datum = read_deck_datum(source)) to_text(*datum);
}

void scheme_reader(std::string_view text) {
  const Stream source = open_source_text(text, "input.scm");
  for (Value datum; (datum = read_scheme(source)) != constants::end_of_file;) {
    check_scheme_round_trip(datum);
    to_scheme_text(datum, WriteStyle::display, text.size());
  }
}

}  // namespace fuda::fuzz
