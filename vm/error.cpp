#include "vm/error.h"

namespace fuda {

void fail(Fault fault, Value culprit, std::string_view cause) {
  throw LispError{fault, culprit, std::string(cause)};
}

void wrong_type(Value culprit, const char* expected) {
  throw LispError{Fault::argument_type, culprit, std::string("expected ") + expected + ", got {}"};
}

void abandon_builtin() { throw Interrupted{}; }

}  // namespace fuda
