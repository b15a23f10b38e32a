#include "vm/compile/pailisp/foresight.h"

#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "vm/compile/pailisp/standard.h"
#include "vm/lists.h"
#include "vm/syntax/scheme_reader.h"

namespace fuda::pailisp {
namespace {

struct FileDefinitions {
  std::filesystem::file_time_type written{};
  std::set<std::string, std::less<>> names;
};

void add_definitions(const std::string& file, FileDefinitions& found) {
  try {
    const Stream source = open_scheme_source(file);
    for (Value form; (form = read_scheme(source)) != constants::end_of_file;) {
      if (!form.is<Cons>() || spelling_of(form.as<Cons>().car()) != "define") continue;
      Value name = form.as<Cons>().cdr();
      for (int i = 0; i < 2 && name.is<Cons>(); ++i) name = name.as<Cons>().car();
      found.names.emplace(spelling_of(name));
    }
  } catch (const LispError&) {
    // The program's own reading will come to that place, and report it.
  }
}

bool file_defines(const std::string& file, std::string_view name) {
  static auto& files = *new std::map<std::string, FileDefinitions>;
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) return false;
  const auto written = std::filesystem::last_write_time(file, error);
  FileDefinitions& known = files[file];
  if (known.written != written) {
    FileDefinitions found{written, {}};
    add_definitions(file, found);
    known = std::move(found);
  }
  return known.names.contains(name);
}

}  // namespace

bool will_be_defined(const Binding& binding, const Origin* origin) {
  if (binding.state != Binding::State::imported || !is_fudas_own(binding.name.as<Symbol>())) {
    return false;
  }
  for (; origin != nullptr; origin = origin->outer) {
    if (const auto position = position_of(origin->form)) {
      return file_defines(*position->file, spelling_of(binding.name));
    }
  }
  return false;
}

}  // namespace fuda::pailisp
