// Characters, strings and symbols.

#include <functional>

#include "builtins/pailisp/sequences.h"
#include "vm/pailisp/unicode.h"

namespace fuda {
namespace {

class SchemeSymbol : public Value {
 public:
  static constexpr const char* description = Symbol::description;
  static bool test(Value value) { return is_scheme_symbol(value); }
};

// What the comparisons compare.
char32_t as_it_is(Character character) { return character.get(); }
std::u32string_view as_it_is(Text text) { return text.view(); }
char32_t without_case(Character character) { return unicode::fold(character.get()); }
std::u32string without_case(Text text) { return unicode::fold(text.view()); }

Text decode_utf8(std::string_view bytes, std::size_t offset) {
  for (std::string_view rest = bytes; !rest.empty();) {
    const Fixnum index = offset + bytes.size() - rest.size();
    if (!take_utf8(rest)) fail(Fault::argument_type, index, "the bytes at index {} are not UTF-8");
  }
  return Text::from_utf8(bytes);
}

}  // namespace

#define COMPARISON(libraries, name, Type, noun, key, Relation, relation)                   \
  PRIMITIVE(libraries, name, "(" name " " noun "1 " noun "2...)",                          \
            "Whether each " noun " " relation ".", [](Value first, Rest rest) {            \
              return each_to_next<Type>(                                                   \
                  first, rest, [](Type a, Type b) { return Relation()(key(a), key(b)); }); \
            })

#define COMPARISONS(libraries, stem, Type, noun, key, manner)                                     \
  COMPARISON(libraries, stem "=?", Type, noun, key, std::equal_to<>,                              \
             "is the same as the next" manner);                                                   \
  COMPARISON(libraries, stem "<?", Type, noun, key, std::less<>, "comes before the next" manner); \
  COMPARISON(libraries, stem ">?", Type, noun, key, std::greater<>,                               \
             "comes after the next" manner);                                                      \
  COMPARISON(libraries, stem "<=?", Type, noun, key, std::less_equal<>,                           \
             "comes no later than the next" manner);                                              \
  COMPARISON(libraries, stem ">=?", Type, noun, key, std::greater_equal<>,                        \
             "comes no sooner than the next" manner)

COMPARISONS("(scheme base)", "char", Character, "char", as_it_is, ", by code");
COMPARISONS("(scheme char)", "char-ci", Character, "char", without_case, ", with case folded");
COMPARISONS("(scheme base)", "string", Text, "string", as_it_is, ", by character codes");
COMPARISONS("(scheme char)", "string-ci", Text, "string", without_case, ", with case folded");

// Characters -------------------------------------------------------------------------------------

PREDICATE("(scheme base)", "char?", "a character", Character::test);
PRIMITIVE("(scheme base)", "char->integer", "(char->integer char)", "The Unicode code of char.",
          [](Character character) -> Fixnum { return character.get(); });
PRIMITIVE("(scheme base)", "integer->char", "(integer->char code)",
          "The character that has this Unicode code.", [](Value code) {
            if (!code.is<Fixnum>() || !is_scalar_value(code.as<Fixnum>().get())) {
              wrong_type(code, "a Unicode scalar value");
            }
            return Character(static_cast<char32_t>(code.as<Fixnum>().get()));
          });

#define CHARACTER_CLASS(name, test, what)                                          \
  PRIMITIVE("(scheme char)", name, "(" name " char)", "Whether char is " what ".", \
            [](Character character) { return static_cast<bool>(unicode::test(character.get())); })

CHARACTER_CLASS("char-alphabetic?", is_alphabetic, "a letter");
CHARACTER_CLASS("char-numeric?", digit, "a decimal digit, in any script");
CHARACTER_CLASS("char-whitespace?", is_whitespace, "white space");
CHARACTER_CLASS("char-upper-case?", is_upper, "a capital letter");
CHARACTER_CLASS("char-lower-case?", is_lower, "a small letter");

PRIMITIVE("(scheme char)", "digit-value", "(digit-value char)",
          "The value of char if it is a decimal digit, in any script, or else #f.",
          [](Character character) -> Value {
            const std::optional<int> value = unicode::digit(character.get());
            return value ? Fixnum(*value) : constants::false_value;
          });

#define CASE_MAPPINGS(suffix, map, how)                                                    \
  PRIMITIVE("(scheme char)", "char-" suffix, "(char-" suffix " char)", "char " how ".",    \
            [](Character character) { return Character(unicode::map(character.get())); }); \
  PRIMITIVE("(scheme char)", "string-" suffix, "(string-" suffix " string)",               \
            "A copy of string " how ". Its length may differ.",                            \
            [](Text string) { return Text::make(unicode::map(string.view())); })

CASE_MAPPINGS("upcase", upper, "in upper case");
CASE_MAPPINGS("downcase", lower, "in lower case");
CASE_MAPPINGS("foldcase", fold, "in the form that all its cases share");

// Strings ----------------------------------------------------------------------------------------

PREDICATE("(scheme base)", "string?", "a string", Text::test);
PRIMITIVE("(scheme base)", "make-string", "(make-string k [char])",
          "A new string of k times char, or of k spaces.",
          [](Count k, std::optional<Character> character) {
            return sequences::filled<Text>(k, character.value_or(Character(' ')));
          });
PRIMITIVE("(scheme base)", "string", "(string char...)", "A new string of the characters.",
          [](Rest characters) { return sequences::of_items<Text>(characters); });
PRIMITIVE("(scheme base)", "string-length", "(string-length string)",
          "The number of characters in string.",
          [](Text string) -> Fixnum { return string.size(); });
PRIMITIVE("(scheme base)", "string-ref", "(string-ref string k)",
          "Character k of string, counting from 0.", [](Text string, Fixnum k) {
            return Character(load_shared(string.data()[index_below(k, string.size())]));
          });
PRIMITIVE("(scheme base)", "string-set!", "(string-set! string k char)",
          "Makes char character k of string.", [](Text string, Fixnum k, Character character) {
            store_shared(string.data()[index_below(k, string.size())], character.get());
          });
PRIMITIVE("(scheme base)", "substring", "(substring string start [end])",
          "A new string of the characters of string from start to just before end.",
          [](Text string, Fixnum start, Bound end) { return sequences::copy(string, start, end); });
PRIMITIVE("(scheme base)", "string-copy", "(string-copy string [start [end]])",
          "A new string of the characters of string, or of a part of it.",
          [](Text string, Bound start, Bound end) { return sequences::copy(string, start, end); });
PRIMITIVE("(scheme base)", "string-append", "(string-append string...)",
          "A new string of the strings joined.",
          [](Rest strings) { return sequences::append<Text>(strings); });
PRIMITIVE("(scheme base)", "string-copy!", "(string-copy! to at from [start [end]])",
          "Copies the string from, or a part of it, into the string to, from index at on.",
          [](Text to, Fixnum at, Text from, Bound start, Bound end) {
            sequences::copy_into(to, at, from, start, end);
          });
PRIMITIVE("(scheme base)", "string-fill!", "(string-fill! string char [start [end]])",
          "Fills string, or a part of it, with char.",
          [](Text string, Character character, Bound start, Bound end) {
            std::ranges::fill(sequences::part(string, start, end), character.get());
          });

PRIMITIVE("(scheme base)", "string->list", "(string->list string [start [end]])",
          "A list of the characters of string, or of a part of it.",
          [](Text string, Bound start, Bound end) {
            return sequences::to_list(string, start, end);
          });
PRIMITIVE("(scheme base)", "list->string", "(list->string list)",
          "A new string of the characters in list.",
          [](Value list) { return sequences::of_list<Text>(list); });
PRIMITIVE("(scheme base)", "string->vector", "(string->vector string [start [end]])",
          "A new vector of the characters of string, or of a part of it.",
          [](Text string, Bound start, Bound end) {
            const auto codes = sequences::part(string, start, end);
            const Vector vector = Storage<Vector>::allocate(codes.size());
            std::ranges::transform(codes, &vector.field(0), Storage<Text>::unpack);
            return vector;
          });
PRIMITIVE("(scheme base)", "vector->string", "(vector->string vector [start [end]])",
          "A new string of the characters in vector, or in a part of it.",
          [](Vector vector, Bound start, Bound end) {
            return sequences::of_items<Text>(sequences::part(vector, start, end));
          });
PRIMITIVE("(scheme base)", "string->utf8", "(string->utf8 string [start [end]])",
          "A new bytevector of string, or of a part of it, in UTF-8.",
          [](Text string, Bound start, Bound end) {
            const auto codes = sequences::part(string, start, end);
            return Bytevector::make(to_utf8({codes.data(), codes.size()}));
          });
PRIMITIVE("(scheme base)", "utf8->string", "(utf8->string bytevector [start [end]])",
          "A new string of what bytevector, or a part of it, spells in UTF-8.",
          [](Bytevector bytes, Bound start, Bound end) {
            const Slice slice(bytes.size(), start, end);
            return decode_utf8(bytes.view().substr(slice.start, slice.size), slice.start);
          });

// Symbols ----------------------------------------------------------------------------------------

PREDICATE("(scheme base)", "symbol?", "a symbol", is_scheme_symbol);
PRIMITIVE("(scheme base)", "symbol=?", "(symbol=? symbol1 symbol2...)",
          "Whether all the symbols are the same.", [](Value first, Rest rest) {
            return each_to_next<SchemeSymbol>(first, rest, std::equal_to<Value>());
          });
PRIMITIVE("(scheme base)", "symbol->string", "(symbol->string symbol)",
          "A new string of the name of symbol.",
          [](SchemeSymbol symbol) { return Text::from_utf8(symbol.as<Symbol>().name().view()); });
PRIMITIVE("(scheme base)", "string->symbol", "(string->symbol string)",
          "The symbol whose name is string.",
          [](Text string) { return scheme_symbol(string.to_utf8()); });

}  // namespace fuda
