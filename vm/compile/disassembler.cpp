#include "vm/compile/disassembler.h"

#include <cstdio>

#include "arch/machine_code.h"
#include "vm/compile/function.h"
#include "vm/interp/calls.h"
#include "vm/native/native.h"
#include "vm/native/toolchain/toolchain.h"
#include "vm/syntax/printer.h"
#include "vm/syntax/scheme_writer.h"

namespace fuda {
namespace {

std::string brief(Value value, Dialect dialect = Dialect::utilisp) {
  constexpr std::size_t most_bytes = 40;
  if (value == marker::unbound) return "absent";
  return dialect == Dialect::pailisp ? to_scheme_text(value, WriteStyle::write, most_bytes)
                                     : to_text(value, {}, most_bytes);
}

// A slot's number, with the name of the variable that it holds at the instruction, if any.
std::string slot_text(const Instruction& at, Slot slot) {
  std::string text = "r" + std::to_string(slot);
  if (at.site_distance == 0) return text;
  for (const Scope& scope : ScopeChain(at.site())) {
    if (scope.is_variable() && scope.slot == slot && scope.node->value.is<Symbol>()) {
      return text + ":" + brief(scope.node->value);
    }
  }
  return text;
}

std::string operand_text(const Instruction& at, std::size_t offset, std::size_t index,
                         Dialect dialect) {
  const std::size_t field = info(at.op).offsets[index];
  switch (info(at.op).kinds[index]) {
    case Operand::In:
    case Operand::Out:
    case Operand::Base: return slot_text(at, at.field<Slot>(field));
    case Operand::Count: return std::to_string(at.field<std::uint32_t>(field));
    case Operand::Immediate: return brief(Fixnum::from_scaled(at.field<std::int32_t>(field)));
    case Operand::Target:
      return "-> " +
             std::to_string(static_cast<std::int64_t>(offset) + at.field<std::int32_t>(field));
    case Operand::Constant:
    case Operand::Name: return brief(at.field<Value>(field), dialect);
    case Operand::Entry: return brief(at.site().node->value, dialect);
    case Operand::Size:
    case Operand::Gate:
    case Operand::Padding: break;
  }
  return "";
}

std::string line_for(const Instruction& at, std::size_t offset, Dialect dialect) {
  const OpInfo& op = info(at.op);
  char start[64];
  std::snprintf(start, sizeof start, "%6zu  %-26s", offset, op.name);
  std::string line = start;
  for (std::size_t i = 0; i < op.count; ++i) line += " " + operand_text(at, offset, i, dialect);
  if (at.site_distance != 0 && at.site().node->kind == NodeKind::deferred && at.op != Op::Poll) {
    line += "  ; compiled when reached: " + brief(at.site().node->value);
  }
  return line.erase(line.find_last_not_of(' ') + 1) + "\n";
}

}  // namespace

std::string disassemble(Value function) {
  const bool names_macro = function.is<Symbol>() && is_macro(function.as<Symbol>()->definition);
  ProcedureRecord& procedure =
      resolve_function(names_macro ? function.as<Symbol>()->definition.as<Cons>().cdr() : function);
  if (procedure.kind() == Kind::builtin) {
    return brief(procedure.name()) + " is written in C++, and has no bytecode.\n";
  }
  const CompilerLock lock;
  const Code& code = static_cast<Function&>(procedure).code();
  const Dialect dialect = code.unit->function->dialect();
  std::string text = brief(names_macro ? function : procedure.name(), dialect) + ": " +
                     std::to_string(code.frame_slots) + " slots, " + std::to_string(code.bytes) +
                     " bytes\n";
  for (std::size_t offset = 0; offset < code.bytes; offset += info(code.at(offset)->op).size) {
    text += line_for(*code.at(offset), offset, dialect);
  }
  for (const void* entry : native::machine_code(static_cast<Function&>(procedure))) {
    const std::span<const std::byte> bytes = toolchain::function_at(entry);
    text += "machine code: " + std::to_string(bytes.size()) + " bytes\n";
    text += arch::machine_listing(bytes);
  }
  return text;
}

}  // namespace fuda
