#include "builtins/help.h"

#include <algorithm>
#include <string>
#include <vector>

#include "builtins/backtrace.h"
#include "builtins/builtin.h"
#include "builtins/catalogue.h"
#include "builtins/streams.h"
#include "vm/compile/function.h"
#include "vm/lists.h"
#include "vm/symbols.h"
#include "vm/variables.h"

namespace fuda {
namespace {

using Sort = LibraryEntry::Sort;

constexpr std::string_view overview =
    "(help 'name)         what a function or a variable does\n"
    "(apropos \"text\")     the names that contain text\n"
    "(disassemble 'name)  a function's bytecode and machine code\n"
    "(exfile \"file.l\")    run a file\n"
    "?                    the last value\n"
    "(quit) or Ctrl-D     leave Fuda\n"
    "\n"
    "An error or Ctrl-C opens a break loop, whose prompt is @:\n"
    "(frames)             the calls that led there, with their variables\n"
    "(backtrace)          the same calls, as a list\n"
    "(toplevel)           go back to the top level\n"
    "(unbreak)            leave one break loop; after Ctrl-C, resume\n";

std::string name_of(Symbol symbol) { return std::string(symbol.name().view()); }

// What the program's own lambda expression tells: the parameters, the source line, and a string
// that starts the body.
void describe_lambda(Symbol name, Cons lambda, LibraryEntry& documentation) {
  if (!lambda.cdr().is<Cons>()) return;
  const auto rest = lambda.cdr().as<Cons>();
  if (!is_macro(name->definition)) documentation.usage = brief_text(cons(name, rest.car()));
  if (!rest.cdr().is<Cons>()) return;
  const auto body = rest.cdr().as<Cons>();
  if (body.car().is<String>() && body.cdr().is<Cons>()) {
    documentation.help = body.car().as<String>().view();
    return;
  }
  if (const auto at = position_of(body.car())) {
    documentation.help = "Its body is at " + *at->file + ":" + std::to_string(at->line) + ".";
  }
}

LibraryEntry describe_definition(Symbol name) {
  const bool macro = is_macro(name->definition);
  const Value function = macro ? name->definition.as<Cons>().cdr() : name->definition;
  LibraryEntry documentation{macro ? Sort::macro : Sort::function, "(" + name_of(name) + " ...)",
                             "Defined by the program.", ""};
  if (is_lambda_expression(function)) describe_lambda(name, function.as<Cons>(), documentation);
  return documentation;
}

// What the name means now: the program's own definition hides Fuda's.
std::vector<LibraryEntry> meanings_of(Symbol name) {
  std::vector<LibraryEntry> meanings = documentation_of(name);
  if (name->definition != marker::unbound && name->definition != name->original) {
    std::erase_if(meanings, [](const LibraryEntry& ours) { return ours.sort != Sort::variable; });
    meanings.insert(meanings.begin(), describe_definition(name));
  }
  if (const Value value = symbol_value(name); value != marker::unbound) {
    if (meanings.empty() || meanings.back().sort != Sort::variable) {
      meanings.push_back({Sort::variable, name_of(name), "", ""});
    }
    std::string& help = meanings.back().help;
    help += (help.empty() ? "Its value is " : " Its value is ") + brief_text(value) + ".";
  }
  return meanings;
}

std::string heading(const LibraryEntry& meaning) {
  return meaning.usage + "  [" + sort_name(meaning.sort) + "]\n";
}

std::string paragraph(std::string_view text) {
  constexpr std::size_t width = 76;
  std::string lines;
  while (!text.empty()) {
    std::size_t end = text.size() <= width ? text.size() : text.rfind(' ', width);
    if (end == std::string_view::npos) end = std::min(text.find(' '), text.size());
    lines.append("  ").append(text.substr(0, end)).append("\n");
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return lines;
}

std::string_view text_of(Value name) {
  return name.is<Symbol>() ? name.as<Symbol>().name().view() : expect<String>(name).view();
}

constexpr Vocabulary utilisp_vocabulary{defined_symbols, meanings_of};

}  // namespace

std::string help_on(const Vocabulary& vocabulary, Symbol name) {
  std::string text;
  for (const LibraryEntry& meaning : vocabulary.meanings(name)) {
    text += heading(meaning) + paragraph(meaning.help);
  }
  if (!text.empty()) return text;
  NearestName nearest(name.name().view());
  for (const Symbol other : vocabulary.names()) nearest.consider(other.name().view());
  const auto guess = nearest.best();
  return name_of(name) + " is not defined" + (guess ? "; did you mean " + *guess + "?\n" : ".\n");
}

std::string names_containing(const Vocabulary& vocabulary, std::string_view part) {
  std::vector<Symbol> found = vocabulary.names();
  const std::string wanted = lower_case(part);
  std::erase_if(found, [&](Symbol symbol) {
    return lower_case(symbol.name().view()).find(wanted) == std::string::npos;
  });
  std::ranges::sort(found, {}, [](Symbol symbol) { return symbol.name().view(); });
  std::string text;
  for (const Symbol symbol : found) {
    for (const LibraryEntry& meaning : vocabulary.meanings(symbol)) text += heading(meaning);
  }
  return text.empty() ? "No defined name contains " + std::string(part) + ".\n" : text;
}

BUILTIN("help", "(help [name])",
        "Prints how to use the function or variable name; with no name, how to use the REPL.",
        [](std::optional<Value> name) {
          if (name && name->is<String>()) name = intern(text_of(*name));
          output_or_default({})->write(name ? help_on(utilisp_vocabulary, expect<Symbol>(*name))
                                            : std::string(overview));
        });

BUILTIN("apropos", "(apropos text)",
        "Prints each defined name that contains text, in either letter case.", [](Value text) {
          output_or_default({})->write(names_containing(utilisp_vocabulary, text_of(text)));
        });

}  // namespace fuda
