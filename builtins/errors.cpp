// The variables that hold the error handlers, and the reports that the standard handlers write.

#include "builtins/errors.h"

#include <cstdio>
#include <string>

#include "builtins/builtin.h"
#include "builtins/catalogue.h"
#include "builtins/help.h"
#include "builtins/session.h"
#include "builtins/spelling.h"
#include "vm/io/descriptor.h"
#include "vm/io/terminal.h"

namespace fuda {
namespace {

#define FUDA_HANDLER_VARIABLE(name, handler, message)                                         \
  SystemVariable name##_handler(                                                              \
      handler, "The function that gets the culprit and the place of the error: " message ".", \
      []() -> Value { return intern(handler); });
FUDA_FAULTS(FUDA_HANDLER_VARIABLE)
#undef FUDA_HANDLER_VARIABLE

std::string standard_message(Fault fault) {
  return fault_table[static_cast<std::size_t>(fault)].message;
}

void consider_local_variables(NearestName& nearest) {
  constexpr std::size_t most_frames = 100;
  std::size_t frames = 0;
  for_each_frame([&](const FrameInfo& frame) {
    if (frame.is_library()) return true;
    for (const NamedValue& variable : frame.variables()) {
      if (variable.value != marker::unbound) nearest.consider(variable.name.name().view(), true);
    }
    return ++frames < most_frames;
  });
}

std::string suggestion(const SignalledError& error) {
  const bool wants_operator = error.fault == Fault::undefined_function;
  if (!wants_operator && error.fault != Fault::unbound_variable) return "";
  if (!error.culprit.is<Symbol>()) return "";
  const Symbol name = error.culprit.as<Symbol>();
  if (is_in_pailisp()) return scheme_suggestion(name);
  if (wants_operator && is_operator(name)) return "";
  NearestName nearest = nearest_name(name, wants_operator ? is_operator : is_variable);
  if (!wants_operator) consider_local_variables(nearest);
  if (nearest.best()) return "; did you mean " + *nearest.best() + "?";
  return is_operator(name) ? "; did you mean the function, '" + brief_text(name) + "?" : "";
}

std::string cause_of(const SignalledError& error) {
  std::string cause = cause_template(error);
  if (const std::size_t hole = cause.rfind("{}"); hole != std::string::npos) {
    cause.replace(hole, 2, brief_text(error.culprit));
  }
  return cause + suggestion(error);
}

// The types that the dialects share describe themselves in UtiLisp's words.
std::string in_scheme_terms(const std::string& cause) {
  if (cause == "expected a cons, got {}") return "expected a pair, got {}";
  if (cause == "expected a code piece, got {}") return "expected a procedure, got {}";
  return cause;
}

bool is_last_error(Fault fault, Value culprit, Value place) {
  const SignalledError& last = last_error();
  return last.fault == fault && last.culprit == culprit && last.place == place;
}

void write_message(const std::string& text) {
  OutputBuffer::drain_all();
  std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace

Fault fault_of(Symbol variable) {
  const auto* const row =
      std::ranges::find(fault_table, variable.name().view(), &FaultInfo::handler);
  if (row == std::end(fault_table)) wrong_type(variable, "the name of an error handler");
  return static_cast<Fault>(row - fault_table);
}

std::string cause_template(const SignalledError& error) {
  if (!error.cause.empty()) return is_in_pailisp() ? in_scheme_terms(error.cause) : error.cause;
  return standard_message(error.fault) + (error.culprit == nil() ? "" : ": {}");
}

SignalledError error_for_handler(Symbol variable, Value culprit, Value place) {
  const Fault fault = fault_of(variable);
  if (is_last_error(fault, culprit, place)) return last_error();
  return {fault, culprit, place, "", std::nullopt};
}

void report(const Backtrace& backtrace, const std::string& place, const std::string& cause) {
  std::string heading = place.empty() ? cause : place + ": " + cause;
  if (const auto& at = backtrace.position) {
    heading = *at->file + ":" + std::to_string(at->line) + ":" + std::to_string(at->column) + ": " +
              heading;
  } else if (place.empty() && !session.has_prompted) {
    heading = "fuda: " + heading;
  }
  if (session.has_colour) heading = "\033[1;31m" + heading + "\033[0m";
  // On a screen, the report starts a line of its own.
  if (terminal_output_stream()->column() != 0 && session.is_on_screen) {
    heading = "\n" + heading;
    terminal_output_stream()->set_column(0);
  }
  write_message(heading + "\n" + backtrace.lines);
}

std::string place_of(const SignalledError& error) {
  // The handler of an undefined function gets the arguments where the others get the place.
  if (error.fault == Fault::undefined_function) return "";
  const std::string place = function_name(error.place);
  const bool is_typed = error.fault == Fault::read && (place == "utilisp" || place == "break");
  return is_typed ? "" : place;
}

void report_error(const SignalledError& error, Backtrace backtrace) {
  if (error.position) backtrace.position = error.position;
  report(backtrace, place_of(error), cause_of(error));
}

BUILTIN("%standard-message", "", "", [](Symbol variable) {
  // UtiLisp/C has this stray space, and programs that compare their output see it.
  const Fault fault = fault_of(variable);
  return String::make(standard_message(fault) + (fault == Fault::function ? " " : ""));
});

BUILTIN("%report-error", "", "", [](Symbol variable, Untouched culprit, Untouched place) {
  const SignalledError error = error_for_handler(variable, culprit, place);
  report_error(error, summarise_calls(is_last_error(error.fault, culprit, place) ? "%signal" : ""));
});

BUILTIN("%report-exhaustion", "", "", [](Symbol variable) {
  const Fault fault = fault_of(variable);
  const std::string cause = standard_message(fault) + ", and again in its handler";
  report_error({fault, nil(), nil(), cause, std::nullopt}, summarise_calls());
});

BUILTIN("%report-interrupt", "", "",
        [](String message) { report(summarise_calls(), "", std::string(message.view())); });

BUILTIN("%tell", "", "", [](String line) { write_message(std::string(line.view()) + "\n"); });

}  // namespace fuda
