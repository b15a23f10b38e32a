#include "vm/library.h"

#include <string_view>
#include <vector>

#include "vm/compile/analyzer.h"
#include "vm/compile/function.h"
#include "vm/lists.h"
#include "vm/syntax/printer.h"
#include "vm/syntax/reader.h"
#include "vm/variables.h"

namespace fuda {
namespace {

constexpr char library_characters[] =
#include "utilisp_library.inc"
// Only a deck needs the rest.
#include "concurrent_library.inc"
    ;
constexpr std::string_view library_text(library_characters, sizeof library_characters - 1);

std::size_t deck_library_start() { return library_text.find("\n;;;; lisp/concurrent/"); }

// A definition's parts after its name.
struct Definition {
  Value second;  // The parameters, the pattern or the datum.
  std::string help;
  Value body;
};

Definition read_definition(std::string_view text) {
  const Cons rest = read_library_form(text).as<Cons>().cdr().as<Cons>().cdr().as<Cons>();
  Definition definition{rest.car(), "", rest.cdr()};
  if (definition.body.is<Cons>() && definition.body.as<Cons>().car().is<String>()) {
    const Cons body = definition.body.as<Cons>();
    definition.help = body.car().as<String>().view();
    if (body.cdr() != nil()) definition.body = body.cdr();
  }
  return definition;
}

class LibraryFunction final : public Function {
 public:
  // `text` starts at the definition, and runs on past its end.
  LibraryFunction(Symbol name, std::string_view text, bool is_expander)
      : Function(Source::library, name, nil()), text_(text), is_expander_(is_expander) {}

  Value source() override {
    if (stored_source() == nil()) {
      const Definition definition = read_definition(text_);
      set_source(is_expander_ ? make_expander(definition.second, definition.body)
                              : list({symbols::lambda, definition.second}, definition.body));
    }
    return stored_source();
  }

  std::string_view text() const { return text_; }

 private:
  std::string_view text_;
  bool is_expander_;
};

// Takes the next word from the front of the text, with the escape character removed.
std::string take_word(std::string_view& text) {
  std::string word;
  std::size_t i = text.find_first_not_of(" (");
  for (; text[i] != ' ' && text[i] != '\n' && text[i] != '(' && text[i] != ')'; ++i) {
    word += text[i] == '/' ? text[++i] : text[i];
  }
  text.remove_prefix(i);
  return word;
}

// Calls `visit` with the keyword, the name and the text of each definition, and with what follows
// the name.
template <class Visit>
void for_each_definition(std::size_t start, std::size_t end, Visit visit) {
  constexpr std::string_view opening = "\n(def";
  for (std::size_t at = library_text.find(opening, start); at < end;
       at = library_text.find(opening, at + 1)) {
    const std::string_view text = library_text.substr(at + 1);
    std::string_view rest = text;
    const std::string keyword = take_word(rest);
    const std::string name = take_word(rest);
    visit(keyword, name, text, rest);
  }
}

std::string_view file_of(std::string_view definition) {
  constexpr std::string_view heading = "\n;;;; lisp/";
  const std::size_t start =
      library_text.rfind(heading, library_text.size() - definition.size()) + heading.size();
  return library_text.substr(start, library_text.find('\n', start) - start);
}

// As a call is written: (name required [optional] rest...).
std::string function_usage(Symbol name, Value parameters) {
  const auto text = [](Value value) { return to_text(value, {.slashify = false}); };
  std::string usage = "(" + text(name);
  for (; parameters.is<Cons>(); parameters = parameters.as<Cons>().cdr()) {
    const Value parameter = parameters.as<Cons>().car();
    usage += parameter.is<Cons>() ? " [" + text(parameter.as<Cons>().car()) + "]"
                                  : " " + text(parameter);
  }
  return usage + (parameters == nil() ? ")" : " " + text(parameters) + "...)");
}

LibraryEntry procedure_entry(Symbol name, Value procedure, LibraryEntry::Sort sort) {
  if (const Builtin* const builtin = as_builtin(procedure)) {
    return {sort, builtin->usage(), builtin->help(), builtin->file()};
  }
  const auto& function = static_cast<const LibraryFunction&>(*procedure.as<Procedure>().get());
  const Definition definition = read_definition(function.text());
  return {sort,
          sort == LibraryEntry::Sort::macro
              ? to_text(cons(name, definition.second), {.slashify = false})
              : function_usage(name, definition.second),
          definition.help, file_of(function.text())};
}

std::vector<Value> define_names(std::size_t start, std::size_t end) {
  std::vector<Value> names;
  std::vector<std::pair<Symbol, Symbol>> aliases;
  const auto define_name = [&](std::string_view keyword, std::string_view spelling,
                               std::string_view text, std::string_view rest) {
    const Symbol name = intern(spelling);
    names.push_back(name);
    if (keyword == "defvar") {
      name->is_system_variable = true;
      gc::store(name->value, read_library_form(rest));
    } else if (keyword == "defalias") {
      aliases.emplace_back(name, intern(take_word(rest)));
    } else {
      const bool is_expander = keyword == "defmacro";
      const Value function = Procedure::of(*make_pinned<LibraryFunction>(name, text, is_expander));
      define_original(name, is_expander ? cons(symbols::macro, function) : function);
    }
  };
  for_each_definition(start, end, define_name);
  for (const auto& [name, other] : aliases) define_original(name, other->original);
  return names;
}

}  // namespace

void start_library() { define_names(0, deck_library_start()); }

Value start_deck_library() {
  return list_of(define_names(deck_library_start(), library_text.size()));
}

std::optional<LibraryEntry> operator_entry(Symbol name) {
  using Sort = LibraryEntry::Sort;
  const Value definition = name->original;
  if (const SpecialForm* const form = special_form(definition)) {
    return LibraryEntry{Sort::special_form, form->usage, form->help, "special_forms"};
  }
  if (is_macro(definition)) return procedure_entry(name, definition.as<Cons>().cdr(), Sort::macro);
  if (definition.is<Procedure>()) return procedure_entry(name, definition, Sort::function);
  return std::nullopt;
}

std::optional<LibraryEntry> variable_entry(Symbol name) {
  if (!name->is_system_variable) return std::nullopt;
  std::optional<LibraryEntry> entry;
  const auto found = [&](const std::string& help, std::string_view file) {
    entry = {LibraryEntry::Sort::variable, std::string(name.name().view()), help, file};
  };
  for (const auto* variable = SystemVariable::first(); variable != nullptr;
       variable = variable->next()) {
    if (variable->get() == name) found(variable->help(), variable->file());
  }
  const auto consider = [&](std::string_view keyword, std::string_view spelling,
                            std::string_view text, std::string_view /*rest*/) {
    if (keyword == "defvar" && spelling == name.name().view()) {
      found(read_definition(text).help, file_of(text));
    }
  };
  for_each_definition(0, deck_library_start(), consider);
  return entry;
}

}  // namespace fuda
