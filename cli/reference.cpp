#include "cli/reference.h"

#include <algorithm>
#include <map>
#include <string_view>
#include <vector>

#include "builtins/catalogue.h"
#include "builtins/spelling.h"
#include "vm/compile/pailisp/standard.h"

namespace fuda::cli {
namespace {

constexpr std::string_view preface = R"(# Reference

Every name that Fuda defines. `make docs` writes this page from their declarations, and
`(help 'name)` shows the same text at the REPL.

An argument in [brackets] is optional, and one followed by `...` may be repeated.

)";

constexpr std::string_view pailisp_preface = R"preface(# PaiLisp reference

Every name of PaiLisp, under the first library that exports it. A program with no `import` sees them
all. `make docs` writes this page from their declarations, and `(help 'name)` shows the same text at
the REPL.

An argument in [brackets] is optional, and one followed by `...` may be repeated.

)preface";

struct Chapter {
  std::string_view title;
  std::string_view files;  // That declare its names, with no folder or extension, between spaces.
};

constexpr Chapter chapters[] = {
    {"Evaluation and control", " special_forms control "},
    {"Definitions and macros", " definitions macros places structures "},
    {"Predicates", " predicates "},
    {"Lists", " conses lists "},
    {"Mapping", " mapping "},
    {"Symbols", " symbols obvectors data "},
    {"Numbers", " numbers "},
    {"Fixnums", " fixnums "},
    {"Flonums", " flonums "},
    {"Strings", " strings bytes "},
    {"Vectors", " vectors "},
    {"Hash tables", " hashing hash "},
    {"Streams", " streams terminal "},
    {"Reading", " reading "},
    {"Printing", " printing prind "},
    {"Loading", " loading "},
    {"Processes", " processes regions "},
    {"Errors", " errors "},
    {"The top level", " toplevel session help "},
    {"Debugging", " debugger trace "},
    {"The structure editor", " editor "},
    {"Memory", " memory "},
    {"The compiler", " compiler compiled-files foreign "},
    {"Unix", " unix "},
    {"Other names", ""},
};

const Chapter* chapter_of(std::string_view file) {
  file.remove_prefix(file.rfind('/') + 1);
  const std::string word = " " + std::string(file.substr(0, file.find('.'))) + " ";
  return std::find_if(std::begin(chapters), std::end(chapters) - 1, [&](const Chapter& chapter) {
    return chapter.files.find(word) != std::string_view::npos;
  });
}

std::string escaped(std::string_view text, std::string_view special) {
  std::string safe;
  for (const char byte : text) {
    if (special.find(byte) != std::string_view::npos) safe += '\\';
    safe += byte;
  }
  return safe;
}

std::string row_for(const LibraryEntry& entry) {
  return "| `" + escaped(entry.usage, "|") + "` | " + sort_name(entry.sort) + " | " +
         escaped(entry.help, "|\\`*_<$") + " |\n";
}

// The titles and the rows of the tables, in order.
using Tables = std::vector<std::pair<std::string, std::string>>;

std::string link_to(const std::string& title) {
  std::string anchor = lower_case(title);
  std::erase_if(anchor, [](char byte) { return byte == '(' || byte == ')'; });
  std::ranges::replace(anchor, ' ', '-');
  return "- [" + title + "](#" + anchor + ")\n";
}

std::string page(std::string_view opening, const Tables& tables) {
  std::string text(opening);
  for (const auto& [title, rows] : tables) text += link_to(title);
  for (const auto& [title, rows] : tables) {
    text.append("\n## ").append(title);
    text.append("\n\n| Use | Sort | Meaning |\n|---|---|---|\n").append(rows);
  }
  return text;
}

}  // namespace

std::string reference_text() {
  std::vector<Symbol> symbols = defined_symbols();
  std::ranges::sort(symbols, {}, [](Symbol symbol) { return symbol.name().view(); });
  std::map<const Chapter*, std::string> rows;
  for (const Symbol symbol : symbols) {
    for (const LibraryEntry& entry : documentation_of(symbol)) {
      rows[chapter_of(entry.file)] += row_for(entry);
    }
  }
  Tables tables;
  for (const auto& [chapter, table] : rows) tables.emplace_back(chapter->title, table);
  return page(preface, tables);
}

std::string pailisp_reference_text() {
  std::vector<std::string_view> names = pailisp::all_standard_exports();
  std::ranges::sort(names);
  std::map<std::string, std::string> rows;
  for (const std::string_view name : names) {
    if (auto entry = pailisp::standard_entry(name)) {
      entry->help = on_one_line(entry->help);
      rows[std::string(entry->libraries.substr(0, entry->libraries.find(')') + 1))] +=
          row_for(*entry);
    }
  }
  return page(pailisp_preface, {rows.begin(), rows.end()});
}

}  // namespace fuda::cli
