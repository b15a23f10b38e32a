// Critical regions and their conditions, for the running process. All regions exclude each other.
//
// A function that returns a Value is the whole of a builtin: it may stop the process, in which case
// the builtin's call gives nil when the process goes on.

#pragma once

#include "vm/process/control_block.h"

namespace fuda {

// Each gives t if the process now has the region; after nil it must call `regain_region`.
Value enter_region();
Value regain_region();
void leave_region();

// What a condition depends on.
enum class Dependence {
  anything,
  processes,          // Only on mail, and on the states of processes that it names by constants.
  process_variables,  // The same, but variables name them.
};

// A record whose condition is the UtiLisp form, and which reports call `shown`.
Cons classified_record(Value shown, Value form);

// One `ccr` of a program is known by a record: a cons of its condition's source and our notes.
void begin_test();
// These end the test. After a false one the process gives up the region and waits.
void pass_test(Cons record);
Value fail_test(Cons record);

Dependence dependence_of(Cons record);

// Under the kernel's lock: the running process has asked about `subject`. If that is part of a
// test, it is told when the answer may have changed.
void watch(ControlBlock& subject);

// Stops the running process until what it awaits has come, or until it is woken for another reason.
Value stop_for(Wait wait, Value awaited);

}  // namespace fuda
