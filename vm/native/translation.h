// Gathers routines into one C text, and fills in the module's tables as it goes.
//
// The text depends on nothing but the bytecode and its feedback, so a later run of the same program
// finds it in the cache. A Lisp object appears in it only as a number: its place in the table K.

#pragma once

#include <map>
#include <optional>
#include <string>

#include "vm/native/module.h"
#include "vm/native/outline.h"
#include "vm/native/text.h"

namespace fuda::native {

// Whether any of the Poll's passes have been counted.
inline bool is_warm(const Instruction& poll) { return poll.gate().passes > 0; }

// The caller holds the CompilerLock.
class Translation {
 public:
  explicit Translation(Module& module);

  // Gives the module the code, with routines for the ways in that have been used, and then those
  // of its callees that no module has.
  void add(const Code& code);
  // Whether more would make the C compiler slow.
  bool is_full() const;
  std::string finish() const;

  // What follows is for the translators.

  Counting counting() const { return module_.counting; }
  const Outline& outline(const Code& code);
  // The number of the routine, unless it is to be reached through its function's table.
  std::optional<std::size_t> routine_for(const Code& code, std::uint32_t entry);
  void note_inlined(const Code& code, std::uint32_t entry);
  void note_global(Symbol name);

  Term constant(Value value);
  // For a value that the program has computed, of which the text must show nothing: it is field
  // number `field` of `holder`.
  Term computed(Value value, Value holder, std::size_t field);
  // The exit's number, and whether it differs from the one before.
  std::pair<std::size_t, bool> add_exit(Exit exit);

 private:
  void adopt(const Code& code);
  void depend_on(const Code& code);
  std::size_t add_routine(const Routine& routine);

  Module& module_;
  std::map<const Code*, Outline> outlines_;
  std::map<std::pair<Word, std::size_t>, std::size_t> constants_;
  std::size_t translated_ = 0;  // So many of the routines are in `bodies_`.
  std::size_t instructions_ = 0;
  std::string bodies_;
};

// Writes `R fn(W top, ...)`.
void write_heading(CText& out, const Routine& routine, std::size_t number);

}  // namespace fuda::native
