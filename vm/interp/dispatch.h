// Gives instructions the addresses of their handlers.

#pragma once

#include "vm/interp/code.h"

namespace fuda {

void choose_handlers(const Code& code);

// A trap costs microseconds, so an instruction that has trapped once tests its operands from then
// on.
void make_explicit(const Instruction& instruction);

// Whether the instruction after the Poll looks at its Gate.
void set_gated(const Instruction& poll, bool is_gated);

}  // namespace fuda
