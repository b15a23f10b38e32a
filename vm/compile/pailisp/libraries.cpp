#include "vm/compile/pailisp/libraries.h"

#include <unistd.h>

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "arch/trap.h"
#include "vm/compile/pailisp/standard.h"
#include "vm/lists.h"
#include "vm/syntax/scheme_reader.h"
#include "vm/syntax/scheme_writer.h"

namespace fuda::pailisp {
namespace {

// A file that is included this deep includes itself.
constexpr std::size_t deepest_inclusion = 100;

struct Export {
  Value name;
  Meaning meaning;
};
using Exports = std::vector<Export>;

class Library final : public Pinned {
 public:
  Library() : Pinned(Kind::internal) {}

  void trace(gc::Visitor& visitor) override {
    visitor.visit(steps);
    for (Export& each : exports) {
      visitor.visit(each.name);
      each.meaning.trace(visitor);
    }
  }

  Exports exports;
  Value steps = nil();
};

class Registry final : public gc::Roots {
 public:
  void trace(gc::Visitor& visitor) override {
    for (const auto& [name, library] : libraries) visitor.visit(library);
  }

  std::map<std::string, Library*> libraries;  // By the text of the name.
  std::set<std::string> loading;
};

Registry& registry() {
  static Registry instance;
  return instance;
}

// The keyword of a declaration or an import set. These go by their spelling, not by a binding.
std::string_view keyword_of(Value form) {
  return form.is<Cons>() ? spelling_of(form.as<Cons>().car()) : "";
}

// With its slash; empty if the forms come from no file.
std::string folder_of(const Origin* origin) {
  for (; origin != nullptr; origin = origin->outer) {
    if (const auto at = position_of(origin->form))
      return at->file->substr(0, at->file->rfind('/') + 1);
  }
  return "";
}

// Names ------------------------------------------------------------------------------------------

struct LibraryName {
  LibraryName(Value form, const Origin* origin) {
    const auto [parts, end] = split_dotted(form, origin);
    const auto is_part = [](Value part) { return is_name(part) || part.is<Fixnum>(); };
    if (parts.empty() || end != nil() || !std::ranges::all_of(parts, is_part)) {
      syntax_error(origin, form, "expected a library's name, such as (scheme base), got {}");
    }
    text = to_scheme_text(strip_identifiers(form));
    for (const Value part : parts) {
      file +=
          (file.empty() ? "" : "/") + to_scheme_text(strip_identifiers(part), WriteStyle::display);
    }
    file += ".sld";
  }

  std::optional<std::string> find_file() const {
    for (const std::string& folder : library_path()) {
      const std::string path =
          folder.empty() || folder.ends_with('/') ? folder + file : folder + "/" + file;
      if (access(path.c_str(), F_OK) == 0) return path;
    }
    return std::nullopt;
  }

  bool is_available() const {
    return registry().libraries.contains(text) || !standard_exports(text).empty() || find_file();
  }

  std::string text;
  std::string file;
};

// Finding ----------------------------------------------------------------------------------------

void add_standard_library(const std::string& name) {
  const std::vector<std::string_view> names = standard_exports(name);
  if (names.empty()) return;
  Library* const library = registry().libraries[name] = make_pinned<Library>();
  for (const std::string_view each : names) {
    const Symbol symbol = scheme_symbol(each);
    library->exports.push_back({symbol, system_environment().resolve(symbol).meaning});
  }
}

// Marks a library as being loaded, however that ends.
class Loading {
 public:
  explicit Loading(const std::string& name) : name_(name) { registry().loading.insert(name); }
  Loading(const Loading&) = delete;
  Loading& operator=(const Loading&) = delete;
  ~Loading() { registry().loading.erase(name_); }

 private:
  const std::string& name_;
};

void load_library(const LibraryName& name, const Origin* origin) {
  if (registry().loading.contains(name.text)) {
    syntax_error(origin, nil(), "the library " + name.text + " imports itself");
  }
  const std::optional<std::string> path = name.find_file();
  if (!path) {
    std::string folders;
    for (const std::string& folder : library_path()) {
      folders += (folders.empty() ? "" : ", ") + (folder.empty() ? "." : folder);
    }
    syntax_error(origin, nil(),
                 "there is no library " + name.text + ": no " + name.file + " is in " + folders +
                     "; -I adds a folder");
  }
  const Loading loading(name.text);
  for (const Value form : elements(read_scheme_file(*path))) {
    const Origin inner{form, origin};
    const std::vector<Value> parts =
        keyword_of(form) == "define-library" ? split(form, &inner) : std::vector<Value>();
    if (parts.size() < 2)
      syntax_error(origin, form, *path + " may hold only define-library, not {}");
    define_library(Forms(parts).subspan(1), &inner);
  }
  if (!registry().libraries.contains(name.text)) {
    syntax_error(origin, nil(), *path + " does not define " + name.text);
  }
}

Library& find_library(const LibraryName& name, const Origin* origin) {
  if (!registry().libraries.contains(name.text)) add_standard_library(name.text);
  if (!registry().libraries.contains(name.text)) load_library(name, origin);
  return *registry().libraries[name.text];
}

// Import sets ------------------------------------------------------------------------------------

struct ImportSet {
  Library* library;
  bool is_of_the_report;  // The library is one of (scheme ...).
  Exports names;
};

Symbol require_name(Value name, const Origin* origin) {
  if (!is_name(name)) syntax_error(origin, name, "expected a name, got {}");
  return symbol_of(name);
}

// For each of `wanted`, where it is among the names.
std::vector<std::size_t> locate(const Exports& names, Forms wanted, const Origin* origin) {
  std::unordered_map<Word, std::size_t> positions;
  for (std::size_t i = 0; i < names.size(); ++i) positions[names[i].name.bits()] = i;
  std::vector<std::size_t> found;
  for (const Value name : wanted) {
    const auto at = positions.find(require_name(name, origin).bits());
    if (at == positions.end()) syntax_error(origin, name, "{} is not among the names to import");
    found.push_back(at->second);
  }
  return found;
}

void rename(Exports& names, Forms pairs, const Origin* origin) {
  std::vector<Value> old_names;
  std::vector<Value> new_names;
  for (const Value pair : pairs) {
    const std::vector<Value> both = split(pair, origin);
    if (both.size() != 2) syntax_error(origin, pair, "expected (name new-name), got {}");
    old_names.push_back(both[0]);
    new_names.push_back(require_name(both[1], origin));
  }
  const std::vector<std::size_t> positions = locate(names, old_names, origin);
  for (std::size_t i = 0; i < positions.size(); ++i) names[positions[i]].name = new_names[i];
}

void modify(Exports& names, std::string_view keyword, Forms operands, const Origin* origin) {
  if (keyword == "rename") return rename(names, operands, origin);
  if (keyword == "prefix") {
    if (operands.size() != 1) syntax_error(origin, nil(), "expected (prefix set name)");
    const std::string prefix(require_name(operands[0], origin).name().view());
    for (Export& each : names)
      each.name = scheme_symbol(prefix + std::string(spelling_of(each.name)));
    return;
  }
  std::vector<bool> is_listed(names.size());
  for (const std::size_t position : locate(names, operands, origin)) is_listed[position] = true;
  Exports kept;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (is_listed[i] == (keyword == "only")) kept.push_back(names[i]);
  }
  names = std::move(kept);
}

ImportSet evaluate_set(Value set, const Origin* origin) {
  const Level level(origin);
  const std::string_view keyword = keyword_of(set);
  if (keyword == "only" || keyword == "except" || keyword == "prefix" || keyword == "rename") {
    const std::vector<Value> parts = split(set, origin);
    if (parts.size() > 1 && parts[1].is<Cons>()) {
      ImportSet result = evaluate_set(parts[1], origin);
      modify(result.names, keyword, Forms(parts).subspan(2), origin);
      return result;
    }
  }
  Library& library = find_library(LibraryName(set, origin), origin);
  return {&library, keyword == "scheme", library.exports};
}

// Defining ---------------------------------------------------------------------------------------

class LibraryBuilder {
 public:
  void declare(Forms declarations, const Origin* outer) {
    const Level level(outer);
    for (const Value declaration : declarations) {
      if (!declaration.is<Cons>()) syntax_error(outer, declaration, unknown_declaration);
      declare(declaration, expander_.tree().add(&Tree::origins, {declaration, outer}));
    }
  }

  Library* finish() {
    Library* const library = make_pinned<Library>();
    library->steps = imports_.finish(expander_.top_level(body_));
    for (const Placed& placed : exports_) library->exports.push_back(exported(placed));
    return library;
  }

  // The library outlives the expansion that defines it, so it keeps origins of its own.
  const Origin* enter(Value form) { return expander_.enter(form); }

 private:
  static constexpr std::string_view unknown_declaration =
      "expected export, import, begin, include or cond-expand, got {}";

  void declare(Value declaration, const Origin* origin) {
    const std::string_view keyword = keyword_of(declaration);
    const std::vector<Value> parts = split(declaration.as<Cons>().cdr(), origin);
    const auto place = [&](Forms forms, std::vector<Placed>& list) {
      for (const Value form : forms) list.push_back({form, &environment_, origin});
    };
    if (keyword == "export") {
      place(parts, exports_);
    } else if (keyword == "import") {
      for (const Value set : parts) imports_.add(import_set(environment_, set, origin));
    } else if (keyword == "begin") {
      place(parts, body_);
    } else if (keyword == "include" || keyword == "include-ci") {
      place(included_forms(parts, origin, keyword == "include-ci"), body_);
    } else if (keyword == "include-library-declarations") {
      declare(included_forms(parts, origin, false), origin);
    } else if (keyword == "cond-expand") {
      declare(chosen_forms(parts, origin), origin);
    } else {
      syntax_error(origin, declaration, unknown_declaration);
    }
  }

  Export exported(const Placed& placed) {
    std::vector<Value> parts{nil(), placed.form, placed.form};
    if (keyword_of(placed.form) == "rename") parts = split(placed.form, placed.origin);
    if (parts.size() != 3 || !is_name(parts[1]) || !is_name(parts[2])) {
      syntax_error(placed.origin, placed.form, "expected a name or (rename name new-name), got {}");
    }
    const Binding& binding = environment_.resolve(parts[1]);
    if (binding.state == Binding::State::mentioned) {
      syntax_error(placed.origin, parts[1], "the library neither defines nor imports {}");
    }
    return {symbol_of(parts[2]), binding.meaning};
  }

  Environment& environment_ = *make_pinned<Environment>(Environment::View::imports);
  Expander expander_{environment_};
  ListBuilder imports_;
  std::vector<Placed> body_;
  std::vector<Placed> exports_;
};

bool is_met(Value requirement, const Origin* origin) {
  const Level level(origin);
  if (is_name(requirement)) {
    const std::vector<std::string> all = features();
    return std::ranges::find(all, spelling_of(requirement)) != all.end();
  }
  const std::string_view keyword = keyword_of(requirement);
  const std::vector<Value> operands =
      keyword.empty() ? std::vector<Value>() : split(requirement.as<Cons>().cdr(), origin);
  const auto holds = [&](Value operand) { return is_met(operand, origin); };
  if (keyword == "and") return std::ranges::all_of(operands, holds);
  if (keyword == "or") return std::ranges::any_of(operands, holds);
  if (keyword == "not" && operands.size() == 1) return !holds(operands[0]);
  if (keyword != "library" || operands.size() != 1) {
    syntax_error(origin, requirement, "expected a feature, and, or, not or library, got {}");
  }
  return LibraryName(operands[0], origin).is_available();
}

}  // namespace

std::vector<std::string>& library_path() {
  static std::vector<std::string> folders{""};
  return folders;
}

void define_library(Forms parts, const Origin* origin) {
  const LibraryName name(parts[0], origin);
  LibraryBuilder builder;
  builder.declare(parts.subspan(1), builder.enter(origin->form));
  Library* const library = builder.finish();
  registry().libraries[name.text] = library;
}

Value import_set(Environment& environment, Value set, const Origin* origin) {
  const CompilerLock lock;
  const ImportSet result = evaluate_set(set, origin);
  if (result.is_of_the_report && environment.view == Environment::View::undecided) {
    for (const char* keyword : {"import", "define-library"})
      environment.resolve(scheme_symbol(keyword));
    environment.view = Environment::View::imports;
  }
  for (const Export& each : result.names) environment.import(each.name.as<Symbol>(), each.meaning);
  return result.library->to_value();
}

Value take_library_steps(Value library) {
  const CompilerLock lock;
  return std::exchange(static_cast<Library*>(Pinned::from_value(library, Tag::object))->steps,
                       nil());
}

std::vector<Value> included_forms(Forms files, const Origin* origin, bool folds_case) {
  std::size_t depth = 0;
  for (const Origin* outer = origin; outer != nullptr; outer = outer->outer) {
    if (keyword_of(outer->form).starts_with("include") && ++depth > deepest_inclusion) {
      syntax_error(origin, files.empty() ? nil() : files[0], "the file {} includes itself");
    }
  }
  std::vector<Value> forms;
  for (const Value file : files) {
    if (!file.is<Text>()) syntax_error(origin, file, "expected the name of a file, got {}");
    std::string path = file.as<Text>().to_utf8();
    const std::string beside = folder_of(origin) + path;
    if (!path.starts_with('/') &&
        (access(beside.c_str(), F_OK) == 0 || access(path.c_str(), F_OK) != 0)) {
      path = beside;
    }
    if (access(path.c_str(), F_OK) != 0) syntax_error(origin, nil(), "there is no file " + path);
    for (const Value form : elements(read_scheme_file(path, folds_case))) forms.push_back(form);
  }
  return forms;
}

std::vector<Value> chosen_forms(Forms clauses, const Origin* origin) {
  for (const Value clause : clauses) {
    if (!clause.is<Cons>()) syntax_error(origin, clause, "expected (requirement form...), got {}");
    if (keyword_of(clause) == "else" || is_met(clause.as<Cons>().car(), origin)) {
      return split(clause.as<Cons>().cdr(), origin);
    }
  }
  return {};
}

std::vector<std::string> features() {
  std::string cpu = arch::cpu_name();
  std::ranges::replace(cpu, '_', '-');
  return {"r7rs",
          "exact-closed",
          "exact-complex",
          "ieee-float",
          "full-unicode",
          "ratios",
          "srfi-1",
          "srfi-69",
          "posix",
          "unix",
          "gnu-linux",
          "lp64",
          cpu,
          std::endian::native == std::endian::big ? "big-endian" : "little-endian",
          "fuda",
          "pailisp"};
}

}  // namespace fuda::pailisp
