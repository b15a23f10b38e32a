#include "vm/native/translation.h"

#include <algorithm>

#include "vm/compile/function.h"
#include "vm/native/prelude.h"
#include "vm/native/translator.h"
#include "vm/vm.h"

namespace fuda::native {
namespace {

constexpr std::size_t most_module_instructions = 1500;
// A loop that turns so often for each call is worth a second routine, to enter it from the side.
constexpr std::uint64_t long_loop_turns = 64;

bool needs_resuming(const Outline& outline) {
  // The limit is then always closed, and a direct routine would leave at once.
  if (vm_options().gc_stress) return true;
  std::uint64_t calls = 0;
  std::uint64_t turns = 0;
  for (Index i = 0; i < outline.size(); ++i) {
    if (outline[i].op != Op::Poll) continue;
    if (is_entry(outline[i])) {
      calls += outline[i].gate().passes;
    } else {
      turns = std::max<std::uint64_t>(turns, outline[i].gate().passes);
    }
  }
  return turns > 0 && turns >= long_loop_turns * calls;
}

}  // namespace

Translation::Translation(Module& module) : module_(module) {
  module_.constants.push_back(Fixnum::from_pointer(&module_));
}

void Translation::add(const Code& code) {
  adopt(code);
  while (translated_ < module_.routines.size()) {
    const std::size_t number = translated_++;
    bodies_ += Translator(*this, module_.routines[number]).translate(number);
  }
}

bool Translation::is_full() const { return instructions_ >= most_module_instructions; }

void Translation::adopt(const Code& code) {
  if (code.module == &module_) return;
  module_.own(code);
  depend_on(code);
  for (std::uint32_t entry = 0; entry < code.entries.size() && !code.is_retired(); ++entry) {
    const Routine routine{&code, entry};
    const Instruction& poll = *code.at(code.entries[entry]);
    if (is_entry(poll) && is_warm(poll) && routine.argument_count() <= most_arguments) {
      add_routine(routine);
    }
  }
  if (needs_resuming(outline(code))) add_routine({&code, Routine::resuming});
}

void Translation::depend_on(const Code& code) {
  code.is_translated = true;
  if (std::ranges::count(module_.codes, &code) == 0) module_.codes.push_back(&code);
}

std::size_t Translation::add_routine(const Routine& routine) {
  const auto known = std::ranges::find(module_.routines, routine);
  const auto number = static_cast<std::size_t>(known - module_.routines.begin());
  if (known == module_.routines.end()) {
    module_.routines.push_back(routine);
    instructions_ += outline(*routine.code).size();
  }
  return number;
}

const Outline& Translation::outline(const Code& code) {
  return outlines_.try_emplace(&code, code).first->second;
}

std::optional<std::size_t> Translation::routine_for(const Code& code, std::uint32_t entry) {
  if (code.module == nullptr && !is_full()) adopt(code);
  if (code.module != &module_) return std::nullopt;
  return add_routine({&code, entry});
}

// It gets a routine too, or else its calls through a value would make it hot all over again.
void Translation::note_inlined(const Code& code, std::uint32_t entry) {
  depend_on(code);
  routine_for(code, entry);
}

void Translation::note_global(Symbol name) {
  if (std::ranges::count(module_.globals, name) == 0) module_.globals.push_back(name);
}

Term Translation::constant(Value value) {
  // A large fixnum may be an address, which differs from run to run.
  const bool is_address = value.is<Fixnum>() && value.as<Fixnum>().get() > INT32_MAX;
  if ((!value.is_pointer() && !is_address) || value == nil() || value == t()) {
    return {"(W)", static_cast<std::int64_t>(value.bits()), "L"};
  }
  return computed(value, value, SIZE_MAX);
}

Term Translation::computed(Value value, Value holder, std::size_t field) {
  const auto [place, is_new] =
      constants_.try_emplace({holder.bits(), field}, module_.constants.size());
  if (is_new) module_.constants.push_back(value);
  return {"K[", static_cast<std::int64_t>(place->second), "]"};
}

std::pair<std::size_t, bool> Translation::add_exit(Exit exit) {
  const bool is_new = module_.exits.empty() || module_.exits.back() != exit;
  if (is_new) module_.exits.push_back(std::move(exit));
  return {module_.exits.size() - 1, is_new};
}

std::string Translation::finish() const {
  CText out;
  out.text = prelude(*module_.codes[0]->unit->function);
  out("static W K[$0];\nEXPORT W* table(void) { return K; }\n", {module_.constants.size()});
  out("COLD static R leave(W top, W exit) { return LEAVE(K[0], exit); }\n");
  for (std::size_t i = 0; i < module_.routines.size(); ++i) {
    write_heading(out, module_.routines[i], i);
    out(";\n");
  }
  return out.text + bodies_;
}

void write_heading(CText& out, const Routine& routine, std::size_t number) {
  out("ROUTINE f$0(W top", {number});
  if (routine.entry == Routine::resuming) return out(", W* frame, W poll)");
  for (Slot slot = 1; slot <= routine.argument_count(); ++slot) out(", W a$0", {slot});
  out(routine.code->unit->closure != nullptr ? ", W a0)" : ")");
}

}  // namespace fuda::native
