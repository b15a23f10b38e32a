// Concurrent LISP's process functions. Each is UtiLisp's builtin, with #f where that has nil.

#include "builtins/pailisp/primitive.h"
#include "vm/compile/function.h"
#include "vm/parallel/futures.h"
#include "vm/symbols.h"

namespace fuda {
namespace {

const Builtin& builtin_named(const char* name) { return *as_builtin(intern(name)->original); }

Value as_truth(Value answer) { return constants::truth(answer != nil()); }
Value or_false(Value answer) { return answer == nil() ? constants::false_value : answer; }
Value as_no_value(Value /*answer*/) { return constants::unspecified; }

}  // namespace

#define PROCESS_FUNCTION(name, convert, help)                               \
  PRIMITIVE("(fuda)", name, "(" name " process)", help, [](Value process) { \
    static const Builtin& builtin = builtin_named(name);                    \
    return convert(builtin.call(&process, 1));                              \
  })

PROCESS_FUNCTION("termp", as_truth, "Whether the process, given by name or number, has ended.");
PROCESS_FUNCTION("asonterm", as_truth, "Whether all the process's children have ended.");
PROCESS_FUNCTION("osonterm", as_truth, "Whether any of the process's children has ended.");
PROCESS_FUNCTION("waitp", as_truth, "Whether the process is waiting for the condition of a ccr.");
PROCESS_FUNCTION("asonwait", as_truth, "Whether all the process's children are waiting.");
PROCESS_FUNCTION("osonwait", as_truth, "Whether any of the process's children is waiting.");
PROCESS_FUNCTION("parent", or_false, "The number of the process's parent, or #f.");
PROCESS_FUNCTION("firstson", or_false, "The number of the process's eldest child, or #f.");
PROCESS_FUNCTION("brother", or_false, "The number of the process's next younger brother, or #f.");
PROCESS_FUNCTION("procnum", or_false, "The number of the process, or #f if there is none.");
PROCESS_FUNCTION("procname", or_false, "The name of the process, or #f if there is none.");
PROCESS_FUNCTION("free_pcb", as_no_value, "Forgets a process that has ended, and its descendants.");

PRIMITIVE("(fuda)", "mail", "(mail message process)",
          "Adds (sender-number . message) to the process's mailbox. #f if the process has ended.",
          [](Untouched message, Value process) {
            static const Builtin& builtin = builtin_named("mail");
            const Value arguments[] = {message, process};
            return as_truth(builtin.call(arguments, 2));
          });
PRIMITIVE("(fuda)", "recmail", "(recmail)", "Whether this process's mailbox has anything in it.",
          [] {
            static const Builtin& builtin = builtin_named("recmail");
            return as_truth(builtin.call(nullptr, 0));
          });

PRIMITIVE("(fuda)", "determine!", "(determine! placeholder value)",
          "Gives the placeholder its value, unless it has one.",
          [](Untouched placeholder, Untouched value) { determine(placeholder, value); });

SHARED("(fuda)", "make-placeholder", "make-placeholder", "(make-placeholder)",
       "A future that only determine! gives a value.");
SHARED("(fuda)", "getmail", "getmail", "(getmail)",
       "Empties this process's mailbox, and returns its list, oldest first.");
SHARED("(fuda)", "self", "self", "(self)", "The number of this process. The main one is 1.");
SHARED("(fuda)", "sonlist", "sonlist", "(sonlist process)",
       "The numbers of the process's children, eldest first.");
SHARED("(fuda)", "procval", "procval", "(procval process)",
       "The process's value; the symbol undef if it has not finished with one.");
SHARED("(fuda)", "sonval", "sonval", "(sonval process)",
       "The values of the process's children, eldest first.");
SHARED("(fuda)", "end-processes", "end-processes", "(end-processes)",
       "Ends and frees all of this process's descendants.");

}  // namespace fuda
