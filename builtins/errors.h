// The report of an error that ends a computation, in every dialect.

#pragma once

#include <string>

#include "builtins/backtrace.h"
#include "vm/interp/inspect.h"

namespace fuda {

Fault fault_of(Symbol variable);
// The error that a handler has been called for. A program may call one itself, and then the VM has
// no details.
SignalledError error_for_handler(Symbol variable, Value culprit, Value place);

// The name of the function that failed. It may be empty.
std::string place_of(const SignalledError& error);
// The cause, with {} for the culprit if it names one.
std::string cause_template(const SignalledError& error);

// "file:line:column: place: cause", and then the calls.
void report(const Backtrace& backtrace, const std::string& place, const std::string& cause);
void report_error(const SignalledError& error, Backtrace backtrace);

}  // namespace fuda
