#include "vm/native/builtins.h"

#include <algorithm>

namespace fuda::native {
namespace {

// Every builtin that these files declare qualifies, but for the exceptions.
constexpr std::string_view plain_topics[] = {
    "builtins/bytes.cpp",           "builtins/conses.cpp",
    "builtins/fixnums.cpp",         "builtins/flonums.cpp",
    "builtins/hashing.cpp",         "builtins/lists.cpp",
    "builtins/numbers.cpp",         "builtins/predicates.cpp",
    "builtins/strings.cpp",         "builtins/symbols.cpp",
    "builtins/vectors.cpp",         "builtins/pailisp/containers.cpp",
    "builtins/pailisp/numbers.cpp", "builtins/pailisp/input_output.cpp",
    "builtins/pailisp/objects.cpp", "builtins/pailisp/strings.cpp",
};
constexpr std::string_view exceptions[] = {"deref", "setref"};

// So do these, from other files.
constexpr std::string_view plain_names[] = {
    "%current-port",       "%dynamic-state", "%given-arguments", "%same-code?", "%forks-exist?",
    "%set-dynamic-state!", "%splice",        "%value-ref",       "%values",     "%values-and-rest",
};

bool is_plain(const Builtin& builtin) {
  const std::string_view file = builtin.file();
  const std::string_view name = builtin.spelling();
  if (std::ranges::count(plain_names, name) != 0) return true;
  return std::ranges::count(exceptions, name) == 0 &&
         std::ranges::any_of(plain_topics, [file](auto topic) { return file.ends_with(topic); });
}

}  // namespace

Builtin::Reach find_reach(const Builtin& builtin) {
  const auto reach = is_plain(builtin) ? Builtin::Reach::arguments : Builtin::Reach::frames;
  store_shared(builtin.reach, reach);
  return reach;
}

bool is_scheme_primitive(const Builtin& builtin) {
  return std::string_view(builtin.file()).find("builtins/pailisp/") != std::string_view::npos;
}

}  // namespace fuda::native
