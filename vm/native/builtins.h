// Native code calls a builtin without writing its frames out, unless the builtin may look at them.

#pragma once

#include <string_view>

#include "vm/procedure.h"

namespace fuda::native {

Builtin::Reach find_reach(const Builtin& builtin);

// Whether the builtin is known not to search, unwind or mend frames, nor to wait or collect. It may
// throw anything.
inline bool looks_only_at_arguments(const Builtin& builtin) {
  using enum Builtin::Reach;
  const Builtin::Reach reach = load_shared(builtin.reach);
  return reach == arguments || (reach == unknown && find_reach(builtin) == arguments);
}

// Whether it is one of PaiLisp's own, whose name may mean something else in UtiLisp.
bool is_scheme_primitive(const Builtin& builtin);

}  // namespace fuda::native
