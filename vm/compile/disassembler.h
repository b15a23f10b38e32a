#pragma once

#include <string>

#include "gc/value.h"

namespace fuda {

// The bytecode of a function, which may be given by name or as a lambda expression.
std::string disassemble(Value function);

}  // namespace fuda
