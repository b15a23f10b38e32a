// The ways into native code and out of it, and the functions that it calls.

#pragma once

#include "vm/native/module.h"
#include "vm/native/outline.h"
#include "vm/process/process.h"

namespace fuda::native {

// The most arguments that a builtin or an unknown function is given without leaving.
inline constexpr std::uint32_t most_passed = 32;

// The most bytes that native code may have made sure of, and not yet used, when it boxes a flonum.
inline constexpr std::size_t most_reserved_bytes = 256;

// Where native code puts values for the functions below.
struct Scratch {
  Value call[1 + most_passed];  // The callee and its arguments.
  std::int64_t ticks;           // The Polls that are left until a rough count is added in.
  Word slots[most_slots];       // For an exit.
};
inline constinit thread_local Scratch scratch{};

// Runs the frame of the process, which is just past the Poll.
void run(Process& process, const Instruction& poll, Entrance& entrance);

// Each of these takes the allocation pointer and gives it back. Where it gives marker::transferred,
// the caller must leave at the present instruction.
namespace helpers {

// Writes out the frames of one routine, and gives marker::transferred.
Result leave(Word top, const Module* module, Word exit) noexcept;

// Makes room for so many bytes at the allocation pointer.
Result refill(Word top, Word bytes) noexcept;
// For a flonum that does not fit in the word. It never fails.
Result box(Word top, double number) noexcept;

// These take their operands from Scratch::call. The first does an instruction's uncommon case, and
// the others a call.
Result apply_builtin(Word top, Word count) noexcept;
Result call_builtin(Word top, Word count) noexcept;
Result call_value(Word top, Word count, Word takes_names) noexcept;
Result apply(Word top, Word takes_names) noexcept;

void remember(Value* field) noexcept;
Word follow(Word future) noexcept;

}  // namespace helpers

}  // namespace fuda::native
