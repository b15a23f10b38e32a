// The C definitions that every module starts with. They need no header.

#pragma once

#include <string>

#include "vm/compile/function.h"

namespace fuda::native {

// It takes the offsets of fields from the running process, and from any function.
const std::string& prelude(const Function& sample);

}  // namespace fuda::native
