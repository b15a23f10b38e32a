#include "vm/native/module.h"

#include <algorithm>
#include <string>

#include "vm/compile/function.h"
#include "vm/interp/dispatch.h"
#include "vm/native/outline.h"
#include "vm/vm.h"

namespace fuda::native {
namespace {

// Where calls through a value find the routine, if anywhere. One with a rest list has no place.
const void** place_of(const Routine& routine) {
  const Unit& unit = *routine.code->unit;
  auto& entries = unit.function->native_entries;
  if (routine.entry == Routine::resuming || unit.function->code_if_any() != routine.code) {
    return nullptr;
  }
  const std::uint32_t count = routine.argument_count();
  const bool has_rest = unit.arity.max == Arity::unlimited && count == unit.parameters.size();
  return count < entries.size() && !has_rest ? &entries[count] : nullptr;
}

}  // namespace

std::uint32_t Routine::argument_count() const { return code->unit->arity.min + entry; }

bool is_compiled_at_once(const Code& code) {
  const Function& function = *code.unit->function;
  return function.is_to_be_native ||
         (vm_options().native == NativeMode::all && !function.is_library());
}

void shut_gates(const Code& code) {
  Function& function = *code.unit->function;
  for_each_poll(code, [&](const Instruction& poll) {
    if (const Entrance* const entrance = poll.gate().entrance) {
      for (const void*& place : function.native_entries) {
        if (place == entrance->direct) store_shared(place, nullptr);
      }
    }
    store_shared(poll.gate().entrance, nullptr);
    store_shared(poll.gate().countdown, is_compiled_at_once(code) ? 0 : first_count);
    set_gated(poll, true);
  });
}

void Module::own(const Code& code) {
  if (code.module != nullptr) shut_gates(code);
  code.module = this;
}

bool Module::install(const toolchain::Library& library) {
  const auto find_table = reinterpret_cast<Value* (*)()>(library.find("table"));
  for (std::size_t i = 0; i < routines.size(); ++i) {
    routines[i].address = library.find(("f" + std::to_string(i)).c_str());
    if (find_table == nullptr || routines[i].address == nullptr) return false;
  }
  std::ranges::copy(constants, table_ = find_table());
  for (const Code* code : codes) {
    if (code->module == this) shut_gates(*code);
  }
  for (const Routine& routine : routines) {
    if (routine.code->module != this) continue;
    open_gates(routine);
    if (const void** const place = place_of(routine)) store_shared(*place, routine.address);
  }
  return true;
}

void Module::open_gates(const Routine& routine) {
  const Code& code = *routine.code;
  const bool resumes = routine.entry == Routine::resuming;
  for_each_poll(code, [&](const Instruction& poll) {
    const std::uint32_t offset = poll.site().offset;
    if (resumes ? is_entry(poll) && !vm_options().gc_stress
                : offset != code.entries[routine.entry]) {
      return;
    }
    // Another thread may be reading the entrance that the code's other routine has made.
    const Entrance* const earlier = poll.gate().entrance;
    Entrance& entrance = entrances_.emplace_back();
    if (earlier != nullptr) {
      entrance = {earlier->direct, earlier->resuming, earlier->argument_count};
    }
    (resumes ? entrance.resuming : entrance.direct) = routine.address;
    if (!resumes) entrance.argument_count = routine.argument_count();
    entrance.offset = offset;
    entrance.counting = counting;
    store_shared(poll.gate().entrance, &entrance);
    store_shared(poll.gate().countdown, 0);
    set_gated(poll, true);
  });
}

void Module::reopen() {
  for (const Code* code : codes) {
    if (code->module != this) continue;
    for_each_poll(*code, [](const Instruction& poll) {
      Entrance* const entrance = poll.gate().entrance;
      if (entrance == nullptr || load_shared(entrance->rest) == 0) return;
      store_shared(entrance->rest, 0);
      store_shared(poll.gate().countdown, 0);
      set_gated(poll, true);
    });
  }
}

void Module::withdraw() {
  state = State::withdrawn;
  source = {};
  build.reset();
  for (const Code* code : codes) {
    if (code->module != this) continue;
    code->module = nullptr;
    shut_gates(*code);
  }
}

void Module::trace(gc::Visitor& visitor) {
  for (const Code* code : codes) visitor.visit(code);
  for (Value& constant : constants) visitor.visit(constant);
  if (state == State::installed) std::ranges::copy(constants, table_);
}

}  // namespace fuda::native
