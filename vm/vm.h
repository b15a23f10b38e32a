// The virtual machine. It may include gc/ and arch/.
//
//   syntax/   text to data and back          compile/  data to IR to bytecode
//   number/   integers of any size           interp/   runs bytecode
//   io/       streams                        process/  the stacks that it runs on
//   pailisp/  Scheme's data types            parallel/ pcall, future and their kin
//                                            native/   bytecode to C to machine code
//
// Lisp code never runs on the C stack: C++ that is called from Lisp returns before any more Lisp
// runs. `run` is the one way in, and must not be called from a builtin.

#pragma once

#include <cstddef>
#include <span>

#include "gc/checks.h"
#include "gc/value.h"
#include "vm/process/scheduler.h"

namespace fuda {

// Which functions become native code: none, those that run hot, or each at its first call.
enum class NativeMode { off, automatic, all };

struct VmOptions {
  Checks checks = Checks::explicit_test;
  std::size_t max_heap = std::size_t{1} << 30;
  std::size_t max_stack = std::size_t{512} << 20;  // Of each process's argument stack.
  std::size_t max_deep_stacks = SIZE_MAX;          // Of all those that are deep, together.
  bool gc_stress = false;
  bool observe_all = false;  // Every variable goes on the binding stack.
  SchedulerOptions scheduler = {};
  NativeMode native = NativeMode::automatic;
};

// Call it once. Throws std::runtime_error if the memory cannot be had.
void start_vm(const VmOptions& options);
const VmOptions& vm_options();

// Calls a function of Fuda's library in the main process. ExitRequest passes through.
Value run(const char* library_function, std::span<const Value> arguments);

// How many processes have been started, not counting the main one.
std::uint64_t processes_started();
// How many pending branches, futures and continuations have gone to another worker.
std::uint64_t steals();

// For want of memory where no handler can run: writes out the streams and the cause, and ends the
// program with status 1.
[[noreturn]] void give_up(const char* cause, const char* detail = "");

// Makes the VM call the attention handler soon. Safe in a signal handler.
void request_interrupt();

}  // namespace fuda
