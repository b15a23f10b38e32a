#include "vm/compile/pailisp/standard.h"

#include <algorithm>

#include "vm/compile/pailisp/call.h"
#include "vm/compile/pailisp/expander.h"
#include "vm/compile/pailisp/syntax_rules.h"
#include "vm/interp/calls.h"
#include "vm/lists.h"
#include "vm/pailisp/primitives.h"
#include "vm/symbols.h"
#include "vm/syntax/scheme_reader.h"
#include "vm/syntax/scheme_writer.h"
#include "vm/variables.h"

namespace fuda::pailisp {
namespace {

constexpr char scheme_characters[] =
#include "pailisp_library.inc"
    ;
constexpr std::string_view scheme_text(scheme_characters, sizeof scheme_characters - 1);

constexpr std::string_view r5rs_names =
    "* + - / < <= = > >= ... => _ abs acos and angle append apply asin assoc assq assv atan begin "
    "boolean? caaaar caaadr caaar caadar caaddr caadr caar cadaar cadadr cadar caddar cadddr caddr "
    "cadr call-with-current-continuation call-with-input-file call-with-output-file "
    "call-with-values car case cdaaar cdaadr cdaar cdadar cdaddr cdadr cdar cddaar cddadr cddar "
    "cdddar cddddr cdddr cddr cdr ceiling char->integer char-alphabetic? char-ci<=? char-ci<? "
    "char-ci=? char-ci>=? char-ci>? char-downcase char-lower-case? char-numeric? char-ready? "
    "char-upcase char-upper-case? char-whitespace? char<=? char<? char=? char>=? char>? char? "
    "close-input-port close-output-port complex? cond cons cos current-input-port "
    "current-output-port define define-syntax delay denominator display do dynamic-wind else "
    "eof-object? eq? equal? eqv? eval even? exact->inexact exact? exp expt floor for-each force "
    "gcd if imag-part inexact->exact inexact? input-port? integer->char integer? "
    "interaction-environment lambda lcm length let let* let-syntax letrec letrec-syntax list "
    "list->string list->vector list-ref list-tail list? load log magnitude make-polar "
    "make-rectangular make-string make-vector map max member memq memv min modulo negative? "
    "newline not null-environment null? number->string number? numerator odd? open-input-file "
    "open-output-file or output-port? pair? peek-char positive? procedure? quasiquote quote "
    "quotient rational? rationalize read read-char real-part real? remainder reverse round "
    "scheme-report-environment set! set-car! set-cdr! sin sqrt string string->list string->number "
    "string->symbol string-append string-ci<=? string-ci<? string-ci=? string-ci>=? string-ci>? "
    "string-copy string-fill! string-length string-ref string-set! string<=? string<? string=? "
    "string>=? string>? string? substring symbol->string symbol? syntax-rules tan truncate unquote "
    "unquote-splicing values vector vector->list vector-fill! vector-length vector-ref vector-set! "
    "vector? with-input-from-file with-output-to-file write write-char zero?";

// Those that SRFI 1 has in common with R7RS, and that no file of the library claims for it.
constexpr std::string_view shared_list_names =
    "cons list make-list list-copy pair? null? list-ref length append reverse memq memv assq assv "
    "set-car! set-cdr!";

struct Entry {
  enum class Sort : std::uint8_t { syntax, primitive, procedure, macro, alias, variable };
  std::string_view name;
  Sort sort;
  std::string_view libraries;
  std::string_view text{};  // Of its definition; for an alias, the other name.
  std::string_view file{};
  const SyntaxForm* syntax = nullptr;
  Primitive* primitive = nullptr;

  bool is_exported() const { return !libraries.empty() && !name.starts_with('%'); }
};
using Sort = Entry::Sort;

class StandardFunction final : public SchemeFunction {
 public:
  StandardFunction(Symbol name, std::string_view text)
      : SchemeFunction(Source::library, name, nullptr, nullptr), text_(text) {}

  const Lambda& lambda() override {
    if (lambda_ == nullptr) {
      Expander expander(system_environment(), name());
      lambda_ = &expander.outermost_lambda(read_standard_definition(text_).expression);
      tree_ = &expander.tree();
    }
    return *lambda_;
  }

 private:
  std::string_view text_;
};

// Takes the next word from the front of the text, and the spaces before it.
std::string_view take_word(std::string_view& text) {
  text.remove_prefix(text.find_first_not_of(" \n"));
  const std::string_view word = text.substr(0, text.find_first_of(" \n)"));
  text.remove_prefix(word.size());
  return word;
}

// What sort of definition `(define name` starts, going by the word after that.
Sort sort_of_value(std::string_view word) {
  if (word == "(lambda" || word == "(case-lambda") return Sort::procedure;
  constexpr std::string_view literal_starts = "(\"'`#-0123456789";
  return literal_starts.find(word[0]) == std::string_view::npos ? Sort::alias : Sort::variable;
}

class Catalogue {
 public:
  Catalogue() {
    constexpr std::size_t expected_names = 1500;
    entries.reserve(expected_names);
    positions_.reserve(expected_names);
    for (const SyntaxForm& form : syntax_forms()) {
      const char* const library = form.name == "case-lambda"  ? "(scheme case-lambda)"
                                  : form.role >= Role::import ? "(fuda)"
                                                              : "(scheme base)";
      add({form.name, Sort::syntax, library, {}, "syntax", &form});
    }
    for (Primitive* row = Primitive::first(); row != nullptr; row = row->next()) {
      add({row->name(), Sort::primitive, row->libraries(), {}, row->file(), nullptr, row});
    }
    add_files();
  }

  const Entry* find(std::string_view name) const {
    const auto found = positions_.find(name);
    return found != positions_.end() ? &entries[found->second] : nullptr;
  }

  std::vector<Entry> entries;

 private:
  void add(const Entry& entry) {
    if (!positions_.try_emplace(entry.name, entries.size()).second) {
      throw std::logic_error("the Scheme library defines " + std::string(entry.name) + " twice");
    }
    entries.push_back(entry);
  }

  void add_files() {
    constexpr std::string_view heading = "\n;;;; lisp/";
    for (std::size_t at = scheme_text.find(heading); at != std::string_view::npos;) {
      const std::size_t start = at + heading.size();
      at = scheme_text.find(heading, start);
      add_file(scheme_text.substr(start, at - start));
    }
  }

  void add_file(std::string_view text) {
    const std::string_view file = text.substr(0, text.find('\n'));
    std::string_view libraries;
    for (std::size_t at = text.find("\n("); at != std::string_view::npos;) {
      const std::size_t start = at + 1;
      at = text.find("\n(", start);
      const std::string_view form = text.substr(start, at - start);
      std::string_view rest = form;
      const std::string_view keyword = take_word(rest);
      if (keyword == "(export-to") {
        const std::size_t end = rest.find("))");
        libraries = rest.starts_with(')') ? "" : rest.substr(1, end);
        continue;
      }
      Entry entry{take_word(rest), Sort::macro, libraries, form, file};
      if (entry.name.starts_with('(')) {
        entry.name.remove_prefix(1);
        entry.sort = Sort::procedure;
      } else if (keyword == "(define") {
        const std::string_view value = take_word(rest);
        entry.sort = sort_of_value(value);
        if (entry.sort == Sort::alias) entry.text = value;
      }
      add(entry);
    }
  }

  std::unordered_map<std::string_view, std::size_t> positions_;
};

const Catalogue& catalogue() {
  static const Catalogue instance;
  return instance;
}

template <Environment::View View>
Environment& lasting_environment() {
  static gc::Root root(make_pinned<Environment>(View)->to_value());
  return *root.get().as<EnvironmentHandle>().get();
}

Meaning standard_variable(Symbol name, Value value) {
  const Symbol variable = make_global(name);
  variable->is_system_variable = true;
  define_global(variable, value);
  return Meaning(variable);
}

// Takes the help from the front of the forms, if there is more after it.
std::string take_help(Value& forms) {
  const Cons first = forms.as<Cons>();
  if (!first.car().is<Text>() || first.cdr() == nil()) return "";
  forms = first.cdr();
  return first.car().as<Text>().to_utf8();
}

// As a call is written: (name required [optional] rest...).
std::string procedure_usage(std::string_view name, Value expression) {
  const Cons form = expression.as<Cons>();
  const bool has_clauses = spelling_of(form.car()) == "case-lambda";
  Value longest = nil();
  std::size_t required = SIZE_MAX;
  for (const Value clause : elements(has_clauses ? form.cdr() : list({form.cdr()}))) {
    const Value parameters = clause.as<Cons>().car();
    required = std::min(required, length(parameters));
    if (length(parameters) >= length(longest) || measure(parameters, nullptr).end != nil()) {
      longest = parameters;
    }
  }
  const auto [names, rest] = split_dotted(longest, nullptr);
  std::string usage = "(" + std::string(name);
  for (std::size_t i = 0; i < names.size(); ++i) {
    usage += i < required ? " " + to_scheme_text(names[i]) : " [" + to_scheme_text(names[i]) + "]";
  }
  return usage + (rest == nil() ? ")" : " " + to_scheme_text(rest) + "...)");
}

// The pattern of the macro's first rule.
std::string macro_usage(std::string_view name, Value transformer) {
  const std::vector<Value> parts = split(transformer, nullptr);
  const Cons rule = parts[is_name(parts[1]) ? 3 : 2].as<Cons>();
  return to_scheme_text(cons(scheme_symbol(name), rule.car().as<Cons>().cdr()));
}

LibraryEntry describe(const Entry& entry) {
  using enum LibraryEntry::Sort;
  if (const SyntaxForm* const form = entry.syntax) {
    return {special_form, form->usage, form->help, entry.file};
  }
  if (const Primitive* const row = entry.primitive) {
    return {function, row->usage(), row->help(), entry.file};
  }
  if (entry.sort == Sort::alias) {
    const Entry* const other = catalogue().find(entry.text);
    LibraryEntry result{function, "(" + std::string(entry.name) + " ...)", "", entry.file};
    if (other != nullptr) result = describe(*other);
    if (const std::size_t at = result.usage.find(entry.text); at <= 1) {
      result.usage.replace(at, entry.text.size(), entry.name);
    }
    if (other != nullptr && other->is_exported()) {
      result.help = "Another name for " + std::string(entry.text) + ".";
    }
    result.file = entry.file;
    return result;
  }
  const auto [expression, help] = read_standard_definition(entry.text);
  if (entry.sort == Sort::variable) return {variable, std::string(entry.name), help, entry.file};
  // A macro's help may start with the form that it takes.
  if (entry.sort == Sort::macro && help.starts_with("(" + std::string(entry.name))) {
    return {macro, "(" + std::string(entry.name) + " ...)", help, entry.file};
  }
  if (entry.sort == Sort::macro)
    return {macro, macro_usage(entry.name, expression), help, entry.file};
  return {function, procedure_usage(entry.name, expression), help, entry.file};
}

}  // namespace

Environment& system_environment() { return lasting_environment<Environment::View::system>(); }

Environment& interaction_environment() {
  return lasting_environment<Environment::View::everything>();
}

Value take_start_steps() {
  const CompilerLock lock;
  static constinit bool has_started = false;
  if (std::exchange(has_started, true)) return nil();
  std::vector<Placed> forms;
  for (const Entry& entry : catalogue().entries) {
    if (entry.sort != Sort::variable) continue;
    const Value form = list({scheme_symbol("define"), scheme_symbol(entry.name),
                             read_standard_definition(entry.text).expression});
    forms.push_back({form, &system_environment(), nullptr});
  }
  return Expander(system_environment()).top_level(forms);
}

Value standard_value(std::string_view name) {
  const CompilerLock lock;
  const Meaning meaning = system_environment().resolve(scheme_symbol(name)).meaning;
  return meaning.is_global() ? meaning.global()->value : marker::unbound;
}

Value call_standard(std::string_view name, std::initializer_list<Value> arguments) {
  auto& function = static_cast<Function&>(resolve_function(standard_value(name)));
  return call_above(*current_process, function, {arguments.begin(), arguments.size()});
}

Value standard_keyword(std::string_view name) {
  return Identifier::make(scheme_symbol(name), system_environment());
}

std::optional<Meaning> make_standard_meaning(Symbol name) {
  const Entry* const entry = catalogue().find(name.name().view());
  if (entry == nullptr) {
    if (!name.name().view().starts_with('%') || !name->original.is<Procedure>()) return {};
    return standard_variable(name, name->original);
  }
  switch (entry->sort) {
    case Sort::syntax: return Meaning(*entry->syntax);
    case Sort::primitive: return standard_variable(name, entry->primitive->procedure());
    case Sort::procedure:
      return standard_variable(name,
                               Procedure::of(*make_pinned<StandardFunction>(name, entry->text)));
    case Sort::macro: return Meaning(*make_pinned<Macro>(entry->text));
    case Sort::alias: return system_environment().resolve(scheme_symbol(entry->text)).meaning;
    default: return standard_variable(name, marker::unbound);
  }
}

bool is_standard_export(Symbol name) {
  const Entry* const entry = catalogue().find(name.name().view());
  return entry != nullptr && entry->is_exported();
}

bool is_fudas_own(Symbol name) {
  const Entry* const entry = catalogue().find(name.name().view());
  return entry != nullptr && entry->libraries.find("(fuda)") != std::string_view::npos;
}

std::vector<std::string_view> standard_exports(std::string_view library) {
  if (library == "(scheme r5rs)") return words_of(r5rs_names);
  std::vector<std::string_view> names;
  if (library == "(srfi 1)") {
    names = words_of(accessor_names);
    for (const std::string_view name : words_of(shared_list_names)) names.push_back(name);
  }
  for (const Entry& entry : catalogue().entries) {
    if (entry.is_exported() && entry.libraries.find(library) != std::string_view::npos) {
      names.push_back(entry.name);
    }
  }
  return names;
}

std::vector<std::string_view> all_standard_exports() { return standard_exports(""); }

std::optional<StandardEntry> standard_entry(std::string_view name) {
  const Entry* const entry = catalogue().find(name);
  if (entry == nullptr || !entry->is_exported()) return std::nullopt;
  return StandardEntry{describe(*entry), entry->libraries};
}

StandardDefinition read_standard_definition(std::string_view text) {
  const Cons rest = read_scheme_text(text).as<Cons>().cdr().as<Cons>();
  Value forms = rest.cdr();
  std::string help = take_help(forms);
  if (rest.car().is<Cons>()) {
    return {list({symbols::lambda, rest.car().as<Cons>().cdr()}, forms), help};
  }
  Value expression = forms.as<Cons>().car();
  if (expression.is<Cons>() && spelling_of(expression.as<Cons>().car()) == "case-lambda") {
    Value clauses = expression.as<Cons>().cdr();
    help += take_help(clauses);
    expression = cons(expression.as<Cons>().car(), clauses);
  }
  return {expression, help};
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) words.push_back(take_word(text));
  return words;
}

}  // namespace fuda::pailisp
