#include "vm/syntax/readtable.h"

#include <array>

namespace fuda {
namespace {

constexpr syntax::Bits standard_bits(std::size_t byte) {
  using namespace syntax;
  if (byte >= '0' && byte <= '9') return digit | slash_first;
  switch (byte) {
    case '\t':
    case '\n':
    case '\v':
    case '\f':
    case '\r':
    case ' ': return blank | delimiter;
    case '+': return sign | slash_first;
    case '-': return sign | alternate | slash_first;
    case '/': return escape | slash_inside | slash_first;
    case '"': return string_quote | delimiter;
    case '(': return open | delimiter;
    case ')': return close | delimiter;
    case '.': return dot | point | slash_first;
    case ';': return comment | delimiter;
    case '\'': return macro | delimiter;
    case '`':
    case ',':
    case '#': return macro | alphabetic;
    case '^': return alphabetic | exponent | slash_inside;
    default: return alphabetic;
  }
}

constexpr auto standard_entries = [] {
  std::array<Value, Readtable::size> entries;
  for (std::size_t byte = 0; byte < entries.size(); ++byte) {
    entries[byte] = Fixnum(standard_bits(byte));
  }
  return entries;
}();

}  // namespace

Readtable::Readtable() : entries_(standard_entries.data()) {}

}  // namespace fuda
