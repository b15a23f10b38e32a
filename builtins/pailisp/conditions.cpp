// What lisp/pailisp/exceptions.scm and its neighbours need of the VM: raising, the errors of
// builtins as data, and the report of a condition that nothing handles.

#include <string>

#include "builtins/backtrace.h"
#include "builtins/errors.h"
#include "builtins/pailisp/primitive.h"
#include "vm/compile/pailisp/call.h"
#include "vm/lists.h"

namespace fuda {
namespace {

// An error of the VM or of a builtin is kept as (variable culprit place cause . position), where
// the position is () or (file line column).
Value details_of(Symbol variable, const SignalledError& error) {
  const auto& at = error.position;
  const Value position =
      at ? list({Fixnum::from_pointer(at->file), Fixnum(at->line), Fixnum(at->column)}) : nil();
  return list({variable, error.culprit, error.place, String::make(error.cause)}, position);
}

SignalledError error_from(Value details) {
  const auto next = [&details] {
    return std::exchange(details, details.as<Cons>().cdr()).as<Cons>().car();
  };
  const auto number = [&next] { return static_cast<std::uint32_t>(next().as<Fixnum>().get()); };
  SignalledError error{fault_of(next().as<Symbol>()), next(), next(),
                       std::string(next().as<String>().view()), std::nullopt};
  if (details != nil()) {
    error.position = {next().as<Fixnum>().to_pointer<const std::string>(), number(), number()};
  }
  return error;
}

Value irritant_of(const SignalledError& error) {
  const Value culprit = error.culprit;
  // A global variable is an uninterned symbol, which a program could compare with nothing.
  if (error.fault == Fault::unbound_variable && culprit.is<Symbol>()) {
    return scheme_symbol(culprit.as<Symbol>().name().view());
  }
  return culprit.is<String>() ? Text::from_utf8(culprit.as<String>().view()) : culprit;
}

// (message irritants . details). A message that would end with the culprit leaves it to the
// irritants.
Value as_error_fields(Symbol variable, const SignalledError& error) {
  std::string message = cause_template(error);
  const std::size_t hole = message.rfind("{}");
  if (message.ends_with(" {}")) {
    message.erase(hole - 1);
  } else if (hole != std::string::npos) {
    message.replace(hole, 2, brief_text(error.culprit));
  }
  if (const std::string place = place_of(error); !place.empty()) message = place + ": " + message;
  const Value irritants = hole == std::string::npos ? nil() : list({irritant_of(error)});
  return list({Text::from_utf8(message), irritants}, details_of(variable, error));
}

// The message and then the irritants. As in R6RS, the name of a procedure may come before those.
std::string cause_from(Cons parts) {
  constexpr std::size_t most_irritants = 16;
  const auto first = [&parts] { return followed(parts.car()); };
  std::string cause;
  if (is_scheme_symbol(first()) && parts.cdr().is<Cons>() &&
      followed(parts.cdr().as<Cons>().car()).is<Text>()) {
    cause = brief_text(first()) + ": ";
    parts = parts.cdr().as<Cons>();
  }
  cause += first().is<Text>() ? first().as<Text>().to_utf8() : brief_text(first());
  std::size_t count = 0;
  for (Value rest = parts.cdr(); rest.is<Cons>(); rest = rest.as<Cons>().cdr()) {
    if (++count > most_irritants) return cause + " ...";
    cause += (cause.ends_with(' ') ? "" : " ") + brief_text(rest.as<Cons>().car());
  }
  return cause;
}

}  // namespace

PRIMITIVE("(scheme base) (srfi 34)", "raise", "(raise obj)",
          "Calls the current handler with obj. It is an error for the handler to return.",
          [](Untouched obj) { return pailisp::call_standard("%raise", {obj}); });
PRIMITIVE("(scheme base)", "raise-continuable", "(raise-continuable obj)",
          "The value of the current handler for obj.",
          [](Untouched obj) { return pailisp::call_standard("%raise-continuable", {obj}); });
PRIMITIVE("(scheme base) (srfi 23)", "error", "(error message irritant...)",
          "Raises a new error object.", [](Untouched message, UntouchedRest irritants) {
            return pailisp::call_standard("%error", {message, list_of(irritants)});
          });

PRIMITIVE("", "%expected", "(%expected place description obj)",
          "Signals that obj is of the wrong type, for the procedure whose name is place.",
          [](Symbol place, Text description, Untouched obj) -> Value {
            throw LispError{Fault::argument_type, obj,
                            "expected " + description.to_utf8() + ", got {}", std::nullopt, place};
          });

PRIMITIVE("", "%error-fields", "(%error-fields handler-variable culprit place)",
          "An error of the VM or of a builtin, as (message irritants . details).",
          [](Symbol variable, Untouched culprit, Untouched place) {
            return as_error_fields(variable, error_for_handler(variable, culprit, place));
          });

PRIMITIVE("", "%call-trace", "(%call-trace)", "The innermost calls, for a later report.",
          [] { return keep_calls(); });

BUILTIN("%report-condition", "(%report-condition message-and-irritants details call-trace)",
        "Reports a condition. Without a trace, the calls are the present ones.",
        [](Cons parts, Value details, Value trace) {
          const Backtrace calls =
              trace.is<Vector>() ? summarise_kept_calls(trace.as<Vector>()) : summarise_calls();
          if (details == nil()) return report(calls, "", cause_from(parts));
          report_error(error_from(details), calls);
        });

PRIMITIVE("", "%same-code?", "(%same-code? obj procedure)",
          "Whether obj comes from the same lambda expression as procedure.",
          [](Value obj, Procedure procedure) {
            return obj.is<Procedure>() && obj.as<Procedure>().get() == procedure.get();
          });

PRIMITIVE("", "%accepts?", "(%accepts? procedure count)",
          "Whether procedure takes so many arguments.",
          [](Procedure procedure, Count count) { return procedure->arity().accepts(count.get()); });

}  // namespace fuda
