// Backquote. The reader reads a template with marks in place of its commas, and then turns it into
// a form made of `quote`, `list`, `cons` and `append`. Of nested backquotes the inner is done
// first.

#pragma once

#include "gc/value.h"

namespace fuda {

// What ,form and ,@form read as.
Value mark_comma(Value form);
Value mark_splice(Value form);

Value expand_backquote(Value pattern);

}  // namespace fuda
