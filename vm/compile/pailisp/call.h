// How the VM and the builtins hand over to a procedure of Fuda's Scheme library.

#pragma once

#include <initializer_list>
#include <string_view>

#include "gc/value.h"

namespace fuda::pailisp {

// Starts the procedure above the running frame, as `call_above` does. No frame of UtiLisp comes
// between the two, so a continuation that is captured there goes on below it.
Value call_standard(std::string_view name, std::initializer_list<Value> arguments);

}  // namespace fuda::pailisp
