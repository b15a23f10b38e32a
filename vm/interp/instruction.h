// One instruction in memory: its handler's address, its opcode, and then its operands.

#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "gc/symbol.h"
#include "vm/interp/opcodes.h"

namespace fuda {

struct Instruction;
struct Process;
struct Site;
class ReturnPoint;

namespace native {
struct Entrance;
}

using Slot = std::uint32_t;

// The machine's registers travel from handler to handler as arguments.
using Handler = void (*)(const Instruction* pc, Value* frame, ReturnPoint* returns,
                         Process* process);

// While the native tier watches a Poll, the instruction after it has a handler that looks here.
struct Gate {
  Handler handler;             // That instruction's own.
  native::Entrance* entrance;  // Null while there is no native code.
  std::int32_t countdown;      // So many more times, the interpreter just goes on.
  std::uint32_t passes;        // About how often it has done so.
};

// How an operand of each kind is stored.
template <Operand Kind>
constexpr auto stored_form() {
  if constexpr (Kind == Operand::Immediate || Kind == Operand::Target) {
    return std::int32_t{};
  } else if constexpr (Kind < Operand::Constant) {
    return std::uint32_t{};
  } else if constexpr (Kind == Operand::Constant || Kind == Operand::Name) {
    return Value();
  } else if constexpr (Kind == Operand::Entry) {
    return static_cast<const Instruction*>(nullptr);
  } else {
    return Word{};
  }
}
template <Operand Kind>
using Stored = decltype(stored_form<Kind>());

struct Instruction {
  // A Poll with this frame size fails every stack check, which sends its callers to be relinked.
  static constexpr Word retired_size = Word{1} << 62;

  Handler handler;
  Op op : 8;
  std::uint32_t site_distance : 24;  // In words; 0 if the instruction has no site.

  template <class T>
  T& field(std::size_t offset) const {
    return *reinterpret_cast<T*>(reinterpret_cast<Word>(this) + offset);
  }
  template <Op Opcode, std::size_t Index>
  auto& operand() const {
    return field<Stored<info(Opcode).kinds[Index]>>(info(Opcode).offsets[Index]);
  }

  const Instruction* plus(std::ptrdiff_t bytes) const {
    return reinterpret_cast<const Instruction*>(reinterpret_cast<const std::byte*>(this) + bytes);
  }
  const Instruction* next() const { return plus(static_cast<std::ptrdiff_t>(info(op).size)); }

  // Every instruction at which a frame can wait or fail has one.
  const Site& site() const { return field<Site>(site_distance * sizeof(Word)); }

  // Of any call.
  Slot base() const { return operand<Op::Call, 0>(); }
  std::uint32_t argument_count() const { return operand<Op::Call, 1>(); }
  // Of a Poll.
  Word frame_bytes() const { return load_shared(operand<Op::Poll, 1>()); }
  Gate& gate() const { return field<Gate>(info(Op::Poll).offsets[0]); }
};

// The entry of a function that has no code yet.
const Instruction* unlinked_entry();

}  // namespace fuda
