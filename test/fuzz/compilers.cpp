// The three front ends, and the generator behind them.

#include <vector>

#include "test/fuzz/fuzz.h"
#include "vm/compile/function_cache.h"
#include "vm/compile/pailisp/libraries.h"
#include "vm/library.h"
#include "vm/lists.h"
#include "vm/symbols.h"
#include "vm/syntax/deck.h"
#include "vm/syntax/reader.h"
#include "vm/syntax/scheme_reader.h"
#include "vm/syntax/scheme_writer.h"
#include "vm/vm.h"

namespace fuda::fuzz {
namespace {

// An error in one form does not keep the next from being tried.
template <class Step>
void despite_errors(Step step) {
  try {
    step();
  } catch (const LispError&) {
    return;
  }
}

// With the variants that running frames are mended to.
void generate_all(Function& function) {
  despite_errors([&] {
    const Code& code = function.code();
    Variant variant = code.variant;
    variant.is_careful = true;
    code.unit->code(variant);
    if (function.dialect() != Dialect::utilisp) return;
    variant.is_closed = true;
    code.unit->code(variant);
  });
}

// The lists in a tree that start with `head`.
std::vector<Cons> lists_headed(Value head, Value tree) {
  std::vector<Cons> found;
  for (std::vector<Value> pending{tree}; !pending.empty();) {
    const Value part = pending.back();
    pending.pop_back();
    if (part.is<Cons>() && part.as<Cons>().car() == head) found.push_back(part.as<Cons>());
    for (const Value item : elements(part)) pending.push_back(item);
  }
  return found;
}

// A definition is compiled only when it is called, so each is taken out of the form.
void compile_utilisp(Value form) {
  if (!form.is<Cons>()) return;
  generate_all(function_for_form(form.as<Cons>()));
  std::vector<Cons> lambdas = lists_headed(symbols::lambda, form);
  for (const Cons definition : lists_headed(intern("defun"), form)) {
    const Value rest = definition.cdr();
    if (rest.is<Cons>()) lambdas.push_back(cons(symbols::lambda, rest.as<Cons>().cdr()));
  }
  for (const Cons lambda : lambdas) {
    if (is_lambda_expression(lambda)) generate_all(function_for_lambda(lambda, nil()));
  }
}

// A lambda expression gets its function when the code around it is made.
void compile_tree(pailisp::Tree& tree) {
  std::vector<bool> is_done(tree.lambdas.size());
  for (bool has_found = true; std::exchange(has_found, false);) {
    for (std::size_t i = is_done.size(); i-- > 0;) {
      if (is_done[i] || tree.lambdas[i].function == nullptr) continue;
      is_done[i] = has_found = true;
      generate_all(*tree.lambdas[i].function);
    }
  }
}

}  // namespace

void utilisp_compiler(std::string_view text) {
  const Reading source(open_source_text(text, "input.l"));
  while (true) {
    const Reader::Result result = Reader(nil()).read(source.input(), {.end_is_delimiter = true});
    if (result.kind != Reader::Result::Kind::datum) return;
    compile_utilisp(result.value);
  }
}

// The translator is library code, so it runs, and may collect. What it makes is only compiled.
void deck_compiler(std::string_view text) {
  if (!std::exchange(runs_deck, true)) run("%prepare-symbols", {{start_deck_library()}});
  const Stream source = open_source_text(text, "input.l15");
  ListBuilder forms;
  while (const std::optional<Value> datum = read_deck_datum(source)) {
    if (datum->is<Cons>()) forms.add(*datum);
    for (const Cons lambda : lists_headed(intern("LAMBDA"), *datum)) forms.add(lambda);
  }
  for (gc::Root rest(forms.finish()); rest.get() != nil(); rest.set(rest.get().as<Cons>().cdr())) {
    compile_utilisp(run("%translation", {{rest.get().as<Cons>().car()}}));
  }
}

// No file is read: there is no folder of libraries, and a form that might include one is left out.
void scheme_compiler(std::string_view text) {
  using namespace pailisp;
  library_path().clear();
  Environment& environment = *make_pinned<Environment>(Environment::View::everything);
  const Stream source = open_source_text(text, "input.scm");
  for (Value form; (form = read_scheme(source)) != constants::end_of_file;) {
    if (to_scheme_text(form, WriteStyle::shared).find("include") != std::string::npos) continue;
    despite_errors([&] {
      const Placed placed{form, &environment, nullptr};
      Expander expander(environment);
      for (const Value step : elements(expander.top_level({&placed, 1}))) {
        if (step.is<Procedure>()) generate_all(static_cast<Function&>(*step.as<Procedure>().get()));
      }
      compile_tree(expander.tree());
    });
  }
}

}  // namespace fuda::fuzz
