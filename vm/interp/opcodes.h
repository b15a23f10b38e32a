// The instruction set. An opcode is one row here and one handler in handlers.h; its encoding, its
// disassembly and what the collector sees of it follow from the row.
//
// An operation on numbers or vectors does only the common case. For any other it calls the builtin
// that it was compiled from, with its In and Immediate operands, so `+` and `plus` share Add.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>

// clang-format off
#define FUDA_OPCODES(OPCODE)                                                                       \
  OPCODE(Move, Out, In)                                                                            \
  OPCODE(Load, Out, Constant)                                                                      \
  OPCODE(LoadFree, Out, Name)       /* A variable that this function does not bind. */             \
  OPCODE(StoreFree, In, Name)                                                                      \
  OPCODE(StoreGlobal, In, Name)     /* A variable of PaiLisp, which calls may be linked to. */     \
  OPCODE(Bind, Out, Name)           /* Puts the slot's value in a cell, on the binding stack. */   \
  OPCODE(Enclose, Out)              /* The same, but not on the binding stack. */                  \
  OPCODE(Unbind, Count)                                                                            \
  OPCODE(LoadCell, Out, In)                                                                        \
  OPCODE(StoreCell, In, In)                                                                        \
  OPCODE(MakeClosure, Base, Count, Constant)  /* Captures the slots from the base on. */           \
  OPCODE(LoadCaptured, Out, Count)                                                                 \
  OPCODE(Recapture, In, In, Count)                                                                 \
                                                                                                   \
  OPCODE(Poll, Gate, Size)          /* The safepoint at each entry and at the head of each loop. */\
  OPCODE(Jump, Target)                                                                             \
  OPCODE(Loop, Target)              /* Jumps back to a Poll, or past it if all is quiet. */        \
  OPCODE(Call, Base, Count, Entry)                                                                 \
  OPCODE(CallBuiltin, Base, Count, Constant)                                                       \
  OPCODE(CallValue, Base, Count, Padding)  /* The function is in the base slot. */                 \
  OPCODE(Apply, Base, Count, Padding)      /* Likewise, and its one argument is the list of them. */\
  OPCODE(CallProcedure, Base, Count, Padding)  /* As CallValue, but a name or list is no use. */   \
  /* These reuse the frame, unless the callee is a builtin: then a Return of the base follows. */  \
  OPCODE(TailCall, Base, Count, Entry)                                                             \
  OPCODE(TailCallProcedure, Base, Count, Padding)                                                  \
  OPCODE(TailApply, Base, Count, Padding)                                                          \
  OPCODE(Fetch, Out, Name, Target)  /* Jumps if the name is not a function's. */                   \
  OPCODE(Return, In)                                                                               \
  OPCODE(Halt)                                                                                     \
  OPCODE(PushCatch, Base)           /* The tag is in the base slot. */                             \
  OPCODE(PopCatch)                                                                                 \
  OPCODE(Fork, Out)                 /* Starts a parallel construct: notes the dynamic state. */    \
                                                                                                   \
  /* Each test stands just before its opposite. */                                                 \
  OPCODE(JumpIfNil, In, Target)                                                                    \
  OPCODE(JumpUnlessNil, In, Target)                                                                \
  OPCODE(JumpIfFalse, In, Target)                                                                  \
  OPCODE(JumpUnlessFalse, In, Target)                                                              \
  OPCODE(JumpIfCons, In, Target)                                                                   \
  OPCODE(JumpUnlessCons, In, Target)                                                               \
  OPCODE(JumpIfSymbol, In, Target)                                                                 \
  OPCODE(JumpUnlessSymbol, In, Target)                                                             \
  OPCODE(JumpIfFixnum, In, Target)                                                                 \
  OPCODE(JumpUnlessFixnum, In, Target)                                                             \
  OPCODE(JumpIfNumber, In, Target)                                                                 \
  OPCODE(JumpUnlessNumber, In, Target)                                                             \
  OPCODE(JumpIfVector, In, Target)                                                                 \
  OPCODE(JumpUnlessVector, In, Target)                                                             \
  OPCODE(JumpIfSchemeSymbol, In, Target)                                                           \
  OPCODE(JumpUnlessSchemeSymbol, In, Target)                                                       \
  OPCODE(JumpIfCharacter, In, Target)                                                              \
  OPCODE(JumpUnlessCharacter, In, Target)                                                          \
  OPCODE(JumpIfProcedure, In, Target)                                                              \
  OPCODE(JumpUnlessProcedure, In, Target)                                                          \
  OPCODE(JumpIfEven, In, Target)                                                                   \
  OPCODE(JumpUnlessEven, In, Target)                                                               \
  OPCODE(JumpIfKind, In, Immediate, Target)                                                        \
  OPCODE(JumpUnlessKind, In, Immediate, Target)                                                    \
  OPCODE(JumpIfRecordOf, In, In, Target)                                                           \
  OPCODE(JumpUnlessRecordOf, In, In, Target)                                                       \
  OPCODE(JumpIfSameCharacter, In, In, Target)                                                      \
  OPCODE(JumpUnlessSameCharacter, In, In, Target)                                                  \
  OPCODE(JumpIfEqv, In, In, Target)                                                                \
  OPCODE(JumpUnlessEqv, In, In, Target)                                                            \
  OPCODE(JumpIfEq, In, In, Target)                                                                 \
  OPCODE(JumpUnlessEq, In, In, Target)                                                             \
  OPCODE(JumpIfEqConstant, In, Constant, Target)                                                   \
  OPCODE(JumpUnlessEqConstant, In, Constant, Target)                                               \
  OPCODE(JumpIfEqual, In, In, Target)                                                              \
  OPCODE(JumpUnlessEqual, In, In, Target)                                                          \
  OPCODE(JumpIfSame, In, In, Target)  /* Numbers, as in `=`. */                                    \
  OPCODE(JumpUnlessSame, In, In, Target)                                                           \
  OPCODE(JumpIfLess, In, In, Target)                                                               \
  OPCODE(JumpUnlessLess, In, In, Target)                                                           \
  OPCODE(JumpIfGreater, In, In, Target)                                                            \
  OPCODE(JumpUnlessGreater, In, In, Target)                                                        \
  OPCODE(JumpIfSameImmediate, In, Immediate, Target)                                               \
  OPCODE(JumpUnlessSameImmediate, In, Immediate, Target)                                           \
  OPCODE(JumpIfLessImmediate, In, Immediate, Target)                                               \
  OPCODE(JumpUnlessLessImmediate, In, Immediate, Target)                                           \
  OPCODE(JumpIfGreaterImmediate, In, Immediate, Target)                                            \
  OPCODE(JumpUnlessGreaterImmediate, In, Immediate, Target)                                        \
  OPCODE(JumpIfFlonumLess, In, In, Target)                                                         \
  OPCODE(JumpUnlessFlonumLess, In, In, Target)                                                     \
  OPCODE(JumpIfFlonumGreater, In, In, Target)                                                      \
  OPCODE(JumpUnlessFlonumGreater, In, In, Target)                                                  \
                                                                                                   \
  OPCODE(Add, Out, In, In)                                                                         \
  OPCODE(AddImmediate, Out, In, Immediate)                                                         \
  OPCODE(Subtract, Out, In, In)                                                                    \
  OPCODE(SubtractImmediate, Out, In, Immediate)                                                    \
  OPCODE(Multiply, Out, In, In)                                                                    \
  OPCODE(Quotient, Out, In, In)                                                                    \
  OPCODE(Remainder, Out, In, In)                                                                   \
  OPCODE(Modulo, Out, In, In)                                                                      \
  OPCODE(BitAnd, Out, In, In)                                                                      \
  OPCODE(BitOr, Out, In, In)                                                                       \
  OPCODE(BitXor, Out, In, In)                                                                      \
  OPCODE(FlonumAdd, Out, In, In)                                                                   \
  OPCODE(FlonumSubtract, Out, In, In)                                                              \
  OPCODE(FlonumMultiply, Out, In, In)                                                              \
  OPCODE(FlonumDivide, Out, In, In)                                                                \
                                                                                                   \
  OPCODE(Car, Out, In)                                                                             \
  OPCODE(Cdr, Out, In)                                                                             \
  OPCODE(Cons, Out, In, In)                                                                        \
  OPCODE(Singleton, Out, In)                                                                       \
  OPCODE(Collect, Out, In, In)      /* Adds an element after the last cons of a private list. */   \
  OPCODE(SetCar, In, In)                                                                           \
  OPCODE(SetCdr, In, In)                                                                           \
  OPCODE(VectorLength, Out, In)                                                                    \
  OPCODE(VectorRef, Out, In, In)                                                                   \
  OPCODE(VectorSet, In, In, In)                                                                    \
  OPCODE(StringRef, Out, In, In)                                                                   \
  OPCODE(TextLength, Out, In)                                                                      \
  OPCODE(TextRef, Out, In, In)                                                                     \
  OPCODE(CharacterCode, Out, In)                                                                   \
  OPCODE(ByteRef, Out, In, In)                                                                     \
  OPCODE(ByteSet, In, In, In)                                                                      \
  OPCODE(FieldRef, Out, In, Immediate)  /* Of an object whose type has been checked. */            \
  OPCODE(FieldSet, In, In, Immediate)
// clang-format on

namespace fuda {

enum class Op : std::uint8_t {
#define FUDA_ENUMERATOR(name, ...) name,
  FUDA_OPCODES(FUDA_ENUMERATOR)
#undef FUDA_ENUMERATOR
};

enum class Operand : std::uint8_t {
  // Four bytes.
  In,         // A slot of the frame that is read.
  Out,        // A slot that is written.
  Base,       // The slot where a callee's frame starts and its result arrives; arguments follow.
  Count,      // A plain number.
  Immediate,  // A small fixnum.
  Target,     // The distance to another instruction.
  // Eight bytes.
  Constant,  // Any value.
  Name,      // A symbol.
  Entry,     // The Poll at which the callee starts.
  Size,      // How many bytes the frame needs.
  Padding,   // Makes every call the same size, so that Return need not decode it.
  // Three words.
  Gate,  // The way into native code (instruction.h).
};

inline constexpr std::size_t max_operands = 3;

struct OpInfo {
  static constexpr std::size_t header_bytes = 12;

  constexpr OpInfo(const char* spelling, std::initializer_list<Operand> operands) : name(spelling) {
    for (const Operand operand : operands) {
      const std::size_t width = operand >= Operand::Constant ? 8 : 4;
      size = (size + width - 1) / width * width;
      kinds[count] = operand;
      offsets[count++] = size;
      size += operand == Operand::Gate ? 3 * width : width;
    }
    size = (size + 7) / 8 * 8;
  }

  constexpr bool has(Operand kind) const {
    for (std::size_t i = 0; i < count; ++i) {
      if (kinds[i] == kind) return true;
    }
    return false;
  }

  const char* name;
  std::array<Operand, max_operands> kinds{};
  std::array<std::size_t, max_operands> offsets{};
  std::size_t count = 0;
  std::size_t size = header_bytes;
};

inline constexpr auto op_table = [] {
  using enum Operand;
#define FUDA_ROW(name, ...) OpInfo(#name, {__VA_ARGS__}),
  return std::array{FUDA_OPCODES(FUDA_ROW)};
#undef FUDA_ROW
}();

constexpr const OpInfo& info(Op op) { return op_table[static_cast<std::size_t>(op)]; }

constexpr bool is_call(Op op) { return op >= Op::Call && op <= Op::TailApply; }
constexpr bool is_tail_call(Op op) { return op >= Op::TailCall && op <= Op::TailApply; }
constexpr bool is_test(Op op) { return op >= Op::JumpIfNil && op < Op::Add; }

constexpr Op opposite(Op test) {
  const auto first = static_cast<unsigned>(Op::JumpIfNil);
  return static_cast<Op>(first + ((static_cast<unsigned>(test) - first) ^ 1));
}

constexpr bool is_negated_test(Op op) { return is_test(op) && opposite(op) < op; }
// An instruction that checks no type, so that nothing else would notice a future among its
// operands.
constexpr bool looks_at_any_value(Op op) {
  // The test before it may have touched another copy of the operand.
  if (op == Op::FieldRef || op == Op::FieldSet) return true;
  const Op test = is_negated_test(op) ? opposite(op) : op;
  return is_test(op) && op < Op::JumpIfSame && test != Op::JumpIfEven &&
         test != Op::JumpIfSameCharacter;
}
// How many of the first In operands an operation needs the values of. It only stores the others.
constexpr std::size_t needed_operands(Op op) {
  if (op >= Op::Cons && op <= Op::Collect) return 0;
  if (op == Op::SetCar || op == Op::SetCdr || op == Op::FieldSet) return 1;
  return op == Op::VectorSet ? 2 : max_operands;
}
constexpr bool needs_operand(Op op, std::size_t index) {
  const std::size_t outputs = info(op).has(Operand::Out) ? 1 : 0;
  return info(op).kinds[index] == Operand::In && index - outputs < needed_operands(op);
}
constexpr bool is_generic_arithmetic(Op op) {
  return (op >= Op::JumpIfSame && op < Op::JumpIfFlonumLess) ||
         (op >= Op::Add && op <= Op::Multiply);
}

inline constexpr std::size_t call_bytes = info(Op::Call).size;
inline constexpr std::size_t poll_bytes = info(Op::Poll).size;

}  // namespace fuda
