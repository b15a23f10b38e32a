// Help at Scheme's prompt, and guesses at what a misspelt name was meant to be.

#include "builtins/help.h"

#include <set>

#include "builtins/backtrace.h"
#include "builtins/catalogue.h"
#include "builtins/pailisp/primitive.h"
#include "vm/compile/disassembler.h"
#include "vm/compile/pailisp/standard.h"
#include "vm/compile/pailisp/tree.h"
#include "vm/interp/inspect.h"

namespace fuda {
namespace {

using pailisp::Binding;
using pailisp::SchemeFunction;

// Null if the top level has neither defined nor imported the name.
const Binding* top_level_binding(Symbol name) {
  const Binding& binding = pailisp::interaction_environment().resolve(name);
  return binding.state != Binding::State::mentioned ? &binding : nullptr;
}

std::vector<Symbol> visible_names() {
  const CompilerLock lock;
  const pailisp::Environment& environment = pailisp::interaction_environment();
  std::set<std::string_view> spellings;
  if (environment.view != pailisp::Environment::View::imports) {
    for (const std::string_view name : pailisp::all_standard_exports()) spellings.insert(name);
  }
  for (const auto& [key, binding] : environment.bindings()) {
    if (binding.name.is<Symbol>() && binding.state != Binding::State::mentioned) {
      spellings.insert(pailisp::spelling_of(binding.name));
    }
  }
  std::vector<Symbol> names;
  names.reserve(spellings.size());
  for (const std::string_view spelling : spellings) names.push_back(scheme_symbol(spelling));
  return names;
}

SchemeFunction* as_scheme_function(ProcedureRecord& procedure) {
  if (procedure.kind() != Kind::function) return nullptr;
  auto& function = static_cast<Function&>(procedure);
  return function.dialect() == Dialect::pailisp ? &static_cast<SchemeFunction&>(function) : nullptr;
}

LibraryEntry describe_procedure(const std::string& name, const pailisp::Lambda& lambda) {
  LibraryEntry entry{LibraryEntry::Sort::function, "(" + name, "Defined by the program.", ""};
  for (const pailisp::Variable* parameter : lambda.parameters) {
    entry.usage += " " + (parameter->name != nil() ? brief_text(parameter->name) : "[argument]");
  }
  entry.usage += lambda.arity.max == Arity::unlimited ? "...)" : ")";
  const pailisp::Expr& body = *lambda.body;
  if (body.kind == pailisp::ExprKind::block && body.variables[0] == nullptr &&
      body.operands[0]->value.is<Text>()) {
    entry.help = on_one_line(body.operands[0]->value.as<Text>().to_utf8());
  } else if (const auto at = position_of(lambda.origin->form)) {
    entry.help = "Defined at " + *at->file + ":" + std::to_string(at->line) + ".";
  }
  return entry;
}

LibraryEntry describe_own(const std::string& name, pailisp::Meaning meaning) {
  if (!meaning.is_global()) {
    return {LibraryEntry::Sort::macro, "(" + name + " ...)", "Defined by the program.", ""};
  }
  const Value value = meaning.global()->value;
  if (value.is<Procedure>()) {
    SchemeFunction* const function = as_scheme_function(*value.as<Procedure>().get());
    if (function != nullptr && !function->is_library())
      return describe_procedure(name, function->lambda());
  }
  return {LibraryEntry::Sort::variable, name,
          value == marker::unbound ? "It has no value." : "Its value is " + brief_text(value) + ".",
          ""};
}

// The program's own definition hides Fuda's.
std::vector<LibraryEntry> scheme_meanings(Symbol name) {
  const CompilerLock lock;
  const Binding* const binding = top_level_binding(name);
  auto entry = pailisp::standard_entry(name.name().view());
  if (binding != nullptr &&
      (!entry || binding->meaning != pailisp::system_environment().resolve(name).meaning)) {
    return {describe_own(std::string(name.name().view()), binding->meaning)};
  }
  if (!entry) return {};
  entry->help = on_one_line(entry->help) + " In " + std::string(entry->libraries) + ".";
  return {*entry};
}

// Those of the top-level form whose code is running.
void consider_scheme_locals(NearestName& nearest, std::string_view misspelt) {
  for_each_frame([&](const FrameInfo& frame) {
    if (frame.is_library()) return true;
    Function& function =
        *static_cast<const Instruction*>(frame.identity())->site().code->unit->function;
    if (const SchemeFunction* const scheme = as_scheme_function(function)) {
      for (const pailisp::Variable& variable : scheme->tree().variables) {
        const std::string_view name = pailisp::spelling_of(variable.name);
        if (!name.empty() && name != misspelt) nearest.consider(name, true);
      }
    }
    return false;
  });
}

Symbol name_given(Value name) {
  if (name.is<Procedure>()) name = name.as<Procedure>()->name();
  if (name.is<Text>()) return scheme_symbol(name.as<Text>().to_utf8());
  if (!is_scheme_symbol(name)) wrong_type(name, "a symbol or a string");
  return name.as<Symbol>();
}

}  // namespace

constexpr Vocabulary scheme_vocabulary{visible_names, scheme_meanings};

std::string scheme_suggestion(Symbol variable) {
  const std::string name(variable.name().view());
  if (const auto entry = pailisp::standard_entry(name)) {
    return "; import " + std::string(entry->libraries.substr(0, entry->libraries.find(')') + 1)) +
           " for it";
  }
  NearestName nearest(name);
  for (const Symbol other : visible_names()) {
    if (other.name().view() != name)
      nearest.consider(other.name().view(), !pailisp::is_standard_export(other));
  }
  consider_scheme_locals(nearest, name);
  return nearest.best() ? "; did you mean " + *nearest.best() + "?" : "";
}

PRIMITIVE("", "%help-text", "", "",
          [](Value name) { return Text::from_utf8(help_on(scheme_vocabulary, name_given(name))); });

PRIMITIVE("", "%apropos-text", "", "", [](Value part) {
  const std::string text(name_given(part).name().view());
  return Text::from_utf8(names_containing(scheme_vocabulary, text));
});

PRIMITIVE("", "%disassembly", "", "", [](Procedure procedure) {
  return Text::from_utf8(disassemble(Procedure::of(*procedure.get())));
});

}  // namespace fuda
