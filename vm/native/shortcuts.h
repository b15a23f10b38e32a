// The usual cases of the commonest builtins, in C.

#pragma once

#include <algorithm>
#include <string_view>

#include "vm/native/builtins.h"
#include "vm/native/facts.h"

namespace fuda::native {

// A call with so many arguments. A name that starts with a colon is that of one of PaiLisp's own.
struct CallShape {
  std::string_view name;
  std::uint32_t count;

  bool fits(const Builtin& builtin, std::uint32_t given) const {
    const bool is_schemes = name.starts_with(':');
    return count == given && name.substr(is_schemes ? 1 : 0) == builtin.spelling() &&
           is_schemes == is_scheme_primitive(builtin);
  }
};

// The row of the table whose shape fits, or null.
template <class Row, std::size_t Size>
const Row* row_for(const Row (&table)[Size], const Builtin& builtin, std::uint32_t count) {
  const Row* const row =
      std::ranges::find_if(table, [&](const Row& each) { return each.shape.fits(builtin, count); });
  return row != std::end(table) ? row : nullptr;
}

// C that gives the call's value, or else LEFT, and then the builtin is called after all.
struct Shortcut {
  CallShape shape;
  const char* pattern;
  Types result = type::any;
  bool searches = false;  // It would not notice a future among the elements.
};

const Shortcut* shortcut_for(const Builtin& builtin, std::uint32_t count);

// The C functions that the patterns call. They follow the prelude.
extern const char* const shortcut_functions;

}  // namespace fuda::native
