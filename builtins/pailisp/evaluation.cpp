// What `eval` and the top level are made of, and the builtins that expanded code relies on.

#include "builtins/pailisp/primitive.h"
#include "vm/compile/pailisp/libraries.h"
#include "vm/compile/pailisp/standard.h"
#include "vm/lists.h"
#include "vm/syntax/scheme_reader.h"
#include "vm/variables.h"

namespace fuda {
namespace {

using pailisp::Environment;
using pailisp::EnvironmentHandle;

// The datum, in a form that has a position if it is a lone variable.
Value read_source_form(Stream source) {
  const Value form = read_scheme(source);
  std::optional<SourcePosition> position = Reading(source)->position();
  if (!is_scheme_symbol(form) || !position) return form;
  const Cons placed = cons(pailisp::standard_keyword("begin"), list({form}));
  position->column -= std::min<std::size_t>(form.as<Symbol>().name().size(), position->column - 1);
  note_position(placed, *position);
  return placed;
}

std::span<const Value> all_values(const Value& result) {
  return result.is<MultipleValues>() ? result.as<MultipleValues>().elements()
                                     : std::span(&result, 1);
}

// For the library, this is a tuple even when there is one value.
class ValueTuple : public MultipleValues {
 public:
  static Value of(std::span<const Value> values) { return holding(values); }
};

[[noreturn]] void wrong_value_count(const char* bound, Fixnum wanted, std::size_t count) {
  fail(Fault::number_of_arguments, nil(),
       std::string("expected ") + bound + std::to_string(wanted.get()) +
           (wanted.get() == 1 ? " value" : " values") + ", got " + std::to_string(count));
}

}  // namespace

// The top level ----------------------------------------------------------------------------------

BUILTIN("%scheme-start-steps", "", "", [] { return pailisp::take_start_steps(); });

BUILTIN("%scheme-value", "", "", [](Symbol name) {
  const Value value = pailisp::standard_value(name.name().view());
  if (value == marker::unbound) fail(Fault::unbound_variable, name);
  return value;
});

PRIMITIVE("", "%open-program", "", "", [](String path) { return open_scheme_source(path.view()); });

PRIMITIVE("", "%read-source-form", "", "", [](Stream source) { return read_source_form(source); });

PRIMITIVE("", "%expand-to-steps", "", "", [](Value form, EnvironmentHandle environment) {
  const pailisp::Placed placed{resolved(form, Reach::code), environment.get(), nullptr};
  return pailisp::Expander(*environment.get()).top_level({&placed, 1});
});

PRIMITIVE("", "%take-library-steps", "", "",
          [](Value library) { return pailisp::take_library_steps(library); });

PRIMITIVE("", "%empty-environment", "", "",
          [] { return make_pinned<Environment>(Environment::View::imports)->to_value(); });

PRIMITIVE("", "%import-set", "", "", [](EnvironmentHandle environment, Value set) {
  return pailisp::import_set(*environment.get(), resolved(set, Reach::tree), nullptr);
});

PRIMITIVE("", "%expect-imports", "", "", [] {
  Environment& environment = pailisp::interaction_environment();
  if (environment.bindings().empty()) environment.view = Environment::View::undecided;
});

PRIMITIVE("(scheme repl)", "interaction-environment", "(interaction-environment)",
          "The environment of the REPL, or of the program's top level.",
          [] { return pailisp::interaction_environment().to_value(); });

PRIMITIVE("(scheme base)", "features", "(features)",
          "The list of the features that cond-expand can test for.", [] {
            ListBuilder names;
            for (const std::string& name : pailisp::features()) names.add(scheme_symbol(name));
            return names.finish();
          });

// For expanded code ------------------------------------------------------------------------------

PRIMITIVE("", "%define-global", "", "",
          [](Symbol variable, Untouched value) { define_global(variable, value); });

PRIMITIVE("", "%values", "", "", [](Untouched produced, Fixnum count) {
  // A future is one value, unless one will not do.
  const Value result = count == Fixnum(1) ? produced : touched(produced);
  const std::span<const Value> values = all_values(result);
  if (Fixnum(values.size()) != count) wrong_value_count("", count, values.size());
  return result.is<MultipleValues>() ? result : ValueTuple::of(values);
});

PRIMITIVE("", "%values-and-rest", "", "", [](Untouched produced, Fixnum count) {
  const Value result = count.get() <= 1 ? produced : touched(produced);
  const std::span<const Value> values = all_values(result);
  const auto required = static_cast<std::size_t>(count.get());
  if (values.size() < required) wrong_value_count("at least ", count, values.size());
  std::vector<Value> fields(values.begin(), values.begin() + count.get());
  fields.push_back(list_of(values.subspan(required)));
  return ValueTuple::of(fields);
});

PRIMITIVE("", "%value-ref", "", "", [](MultipleValues values, Fixnum index) {
  return values.at(index_below(index, values.size()));
});

// The rest list of a clause of case-lambda, from the procedure's own and its optional parameters.
PRIMITIVE("", "%given-arguments", "", "", [](Value rest, UntouchedRest optional) {
  return list_of({optional.begin(), std::ranges::find(optional, pailisp::absent)}, rest);
});

PRIMITIVE("", "%no-clause", "", "", [](Value arguments) {
  fail(Fault::number_of_arguments, arguments, "no clause of case-lambda takes the arguments {}");
});

PRIMITIVE("", "%not-a-list", "", "", [](Procedure place, Value end) {
  throw LispError{Fault::argument_type, end, "expected a list, but it ends in {}", {}, place};
});

}  // namespace fuda
