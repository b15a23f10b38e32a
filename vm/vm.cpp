#include "vm/vm.h"

#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/io/descriptor.h"
#include "vm/library.h"
#include "vm/process/dispatcher.h"
#include "vm/process/family.h"
#include "vm/process/kernel.h"
#include "vm/process/world.h"
#include "vm/variables.h"

namespace fuda {
namespace {

VmOptions options;

// Fuda's own names stay, even if the program removes them from the obvector.
class OwnNames final : public gc::Roots {
 public:
  void trace(gc::Visitor& visitor) override {
    if (!visitor.is_full()) return;
    for (Value& name : names) visitor.visit(name);
  }

  std::vector<Value> names;
};

OwnNames own;

void define_builtins() {
  for (Builtin* builtin = Builtin::first(); builtin != nullptr; builtin = builtin->next()) {
    const Symbol name = intern(builtin->spelling());
    builtin->install(name, options.checks);
    const Value procedure = Procedure::of(*builtin);
    define_original(name, builtin->is_expander() ? cons(symbols::macro, procedure) : procedure);
  }
}

void define_variables() {
  for (const auto* variable = SystemVariable::first(); variable != nullptr;
       variable = variable->next()) {
    variable->get()->is_system_variable = true;
    gc::store(variable->get()->value, variable->initial_value());
  }
}

}  // namespace

void define_original(Symbol name, Value definition) {
  own.names.push_back(name);
  gc::store(name->original, definition);
  if (name.name().view().starts_with('%')) return;
  gc::store(name->definition, definition);
  if (definition.is<Procedure>()) name->procedure = definition;
}

void start_vm(const VmOptions& vm_options) {
  options = vm_options;
  gc::start(
      {options.max_heap, options.gc_stress, request_safepoint, call_collectors, running_process});
  start_symbols();
  define_special_forms();
  define_builtins();
  start_library();
  define_open_coding();
  define_variables();
  start_processes();
}

std::uint64_t processes_started() { return kernel != nullptr ? kernel->started : 0; }

std::uint64_t steals() { return kernel != nullptr ? kernel->steals : 0; }

void request_interrupt() {
  interrupt_pending = true;
  request_safepoints();
  if (!workers().empty()) ring(workers()[0]);
}

void give_up(const char* cause, const char* detail) {
  // A second thread in the same trouble waits here for the end.
  static std::mutex only_one;
  only_one.lock();
  OutputBuffer::drain_all();
  std::fprintf(stderr, "fuda: %s%s\n", cause, detail);
  std::_Exit(1);
}

const VmOptions& vm_options() { return options; }

Value run(const char* library_function, std::span<const Value> arguments) {
  return run_main_process(intern(library_function), arguments);
}

}  // namespace fuda
