// Calling C functions, for `program-load`.

#include "builtins/builtin.h"

#ifdef FUDA_HAVE_LIBFFI

#include <dlfcn.h>
#include <ffi.h>
#include <unistd.h>

#include <chrono>
#include <climits>
#include <cstdio>
#include <deque>
#include <mutex>
#include <string>
#include <vector>

#include "builtins/text.h"
#include "vm/io/descriptor.h"
#include "vm/lists.h"
#include "vm/native/toolchain/host.h"
#include "vm/native/toolchain/toolchain.h"
#include "vm/number/integer.h"

namespace fuda {
namespace {

// An argument or a result. libffi widens an integer result to a whole word.
struct CValue {
  union {
    std::int64_t word = 0;
    int narrow;
    double real;
    float single;
    char* address;
  };
  std::string bytes;  // The copy of a string, with a NUL after it.
};

struct CType {
  std::string_view name;
  ffi_type* type;
  void (*pass)(Value value, CValue& argument);
  Value (*receive)(const CValue& result);
};

double c_real(Value number) {
  if (number.is<Flonum>()) return number.as<Flonum>().get();
  if (!number.is<Integer>()) wrong_type(number, "a number");
  return integers::to_double(number.as<Integer>());
}

void pass_int(Value value, CValue& argument) {
  const std::int64_t number = expect<Fixnum>(value).get();
  if (number < INT_MIN || number > INT_MAX) wrong_type(value, "a fixnum that fits a C int");
  argument.narrow = static_cast<int>(number);
}

void pass_string(Value value, CValue& argument) {
  argument.bytes = expect<StringLike>(value).view();
  argument.address = argument.bytes.data();
}

Value receive_long(const CValue& result) {
  return integers::add(integers::shift(Fixnum(result.word >> 32), 32),
                       Fixnum(result.word & 0xffffffff));
}

Value receive_string(const CValue& result) {
  if (result.address == nullptr) return nil();
  return String::make(result.address);
}

constexpr CType c_types[] = {
    {"fix", &ffi_type_sint, pass_int, receive_long},
    {"long", &ffi_type_sint64, [](Value x, CValue& to) { to.word = expect<Fixnum>(x).get(); },
     receive_long},
    {"float", &ffi_type_double, [](Value x, CValue& to) { to.real = c_real(x); },
     [](const CValue& from) -> Value { return Flonum::make(from.real); }},
    {"single", &ffi_type_float,
     [](Value x, CValue& to) { to.single = static_cast<float>(c_real(x)); },
     [](const CValue& from) -> Value { return Flonum::make(from.single); }},
    {"string", &ffi_type_pointer, pass_string, receive_string},
    {"nil", &ffi_type_void, nullptr, [](const CValue& /*from*/) -> Value { return nil(); }},
};

const CType& c_type(Value name, bool is_result) {
  for (const CType& type : c_types) {
    const bool is_named = name.is<Symbol>() && name.as<Symbol>().name().view() == type.name;
    if (is_named && (is_result || type.pass != nullptr)) return type;
  }
  wrong_type(name, "one of the types fix, long, float, single and string");
}

struct CFunction {
  void* address;
  const CType* result;
  std::vector<const CType*> parameters = {};
  std::vector<ffi_type*> parameter_types = {};
  ffi_cif interface = {};
};

// Neither libraries nor functions are ever unloaded. A program knows a function by its index.
struct Foreign {
  std::mutex mutex;
  std::deque<CFunction> functions;
};

Foreign& foreign() {
  static auto* const table = new Foreign;
  return *table;
}

[[noreturn]] void fail_to_load(Value culprit, const std::string& cause) {
  fail(Fault::open_close, culprit, "cannot load {}: " + cause);
}

void* open_library(const std::string& file) { return dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL); }

// libm.so and its like are scripts for the linker, and only a development package has them.
void* search_library(const std::string& name, std::vector<std::string> folders, Value culprit) {
  constexpr int latest_version = 40;
  folders.emplace_back();
  std::string first_cause;
  for (std::string& stem : folders) {
    stem += "lib" + name + ".so";
    for (int version = -1; version <= latest_version; ++version) {
      const std::string suffix = version < 0 ? "" : "." + std::to_string(version);
      if (void* const library = open_library(stem + suffix)) return library;
      if (first_cause.empty()) first_cause = dlerror();
    }
  }
  fail_to_load(culprit, first_cause);
}

// Makes one shared object of C sources, objects and archives.
toolchain::Library link_files(const std::vector<std::string>& files, Value culprit) {
  // The cache's key covers neither the files nor their headers, so it must not be used again.
  const auto now = std::chrono::system_clock::now().time_since_epoch().count();
  toolchain::Source source{"// " + std::to_string(now) + "\n", 2, {"-Wl,--whole-archive"}};
  source.flags.insert(source.flags.end(), files.begin(), files.end());
  source.flags.insert(source.flags.end(), {"-Wl,--no-whole-archive,--no-as-needed", "-lm", "-lc"});
  toolchain::Build build(source, toolchain::Priority::foreground);
  while (!build.wait_for(std::chrono::milliseconds(20))) check_interrupt();
  if (const std::optional<toolchain::Library> library = build.finish()) return *library;
  fail_to_load(culprit, build.failure());
}

// The last of the result is the running program, with the C library.
std::vector<toolchain::Library> load_libraries(Value words) {
  OutputBuffer::drain_all(WhenFull::retry);
  std::vector<std::string> folders;
  std::vector<std::string> files;
  std::vector<toolchain::Library> libraries;
  for (const Value word : elements(words)) {
    const std::string text(expect<StringLike>(word).view());
    if (text.starts_with("-L")) folders.push_back(text.substr(2) + "/");
  }
  for (const Value word : elements(words)) {
    const std::string text(word.as<StringLike>().view());
    if (text.starts_with("-l")) {
      libraries.emplace_back(search_library(text.substr(2), folders, word));
    } else if (text.ends_with(".c") || text.ends_with(".o") || text.ends_with(".a")) {
      files.push_back(toolchain::absolute(text));
    } else if (!text.starts_with("-L")) {
      const bool is_here = access(text.c_str(), F_OK) == 0;
      void* const library = open_library(is_here ? toolchain::absolute(text) : text);
      if (library == nullptr) fail_to_load(word, dlerror());
      libraries.emplace_back(library);
    }
  }
  if (!files.empty()) libraries.insert(libraries.begin(), link_files(files, words));
  libraries.emplace_back(RTLD_DEFAULT);
  return libraries;
}

void* find_c_function(const std::vector<toolchain::Library>& libraries, StringLike name) {
  for (const toolchain::Library& library : libraries) {
    if (void* const address = library.find(std::string(name.view()).c_str())) return address;
  }
  fail(Fault::undefined_function, name, "none of the libraries has the C function {}");
}

// `description` is (c-name result-type . parameter-types).
Fixnum add_c_function(const std::vector<toolchain::Library>& libraries, Cons description) {
  const auto types = expect<Cons>(description.cdr());
  CFunction made{find_c_function(libraries, expect<StringLike>(description.car())),
                 &c_type(types.car(), true)};
  for (const Value name : elements(types.cdr())) {
    constexpr std::size_t most_parameters = 127;
    if (made.parameters.size() == most_parameters) wrong_type(types.cdr(), "at most 127 types");
    made.parameter_types.push_back(made.parameters.emplace_back(&c_type(name, false))->type);
  }
  const std::lock_guard hold(foreign().mutex);
  CFunction& function = foreign().functions.emplace_back(std::move(made));
  ffi_prep_cif(&function.interface, FFI_DEFAULT_ABI, function.parameters.size(),
               function.result->type, function.parameter_types.data());
  return foreign().functions.size() - 1;
}

Value link_c_functions(Value library_names, Value descriptions) {
  const std::vector<toolchain::Library> libraries = load_libraries(library_names);
  ListBuilder indices;
  for (const Value description : elements(descriptions)) {
    indices.add(add_c_function(libraries, expect<Cons>(description)));
  }
  return indices.finish();
}

CFunction& c_function(Fixnum index, std::size_t count) {
  const std::lock_guard hold(foreign().mutex);
  std::deque<CFunction>& functions = foreign().functions;
  const auto at = static_cast<std::size_t>(index.get());
  if (at >= functions.size() || functions[at].parameters.size() != count) {
    wrong_type(index, "the index of a C function");
  }
  return functions[at];
}

Value call_c_function(Fixnum index, Rest values) {
  CFunction& function = c_function(index, values.size());
  std::vector<CValue> arguments(values.size());
  std::vector<void*> addresses;
  for (std::size_t i = 0; i < values.size(); ++i) {
    function.parameters[i]->pass(values[i], arguments[i]);
    addresses.push_back(&arguments[i].word);
  }
  // What Lisp and C write to standard output keeps its order.
  OutputBuffer::standard().drain(WhenFull::retry);
  CValue result;
  ffi_call(&function.interface, FFI_FN(function.address), &result.word, addresses.data());
  std::fflush(stdout);
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!values[i].is<String>()) continue;
    std::ranges::copy(arguments[i].bytes, values[i].as<String>().data());
  }
  return function.result->receive(result);
}

}  // namespace

BUILTIN("%link-c-functions", "(%link-c-functions libraries descriptions)", "Their indices.",
        [](Value libraries, Value descriptions) {
          return link_c_functions(libraries, descriptions);
        });

BUILTIN("%call-c-function", "(%call-c-function index argument...)", "Calls it.",
        [](Fixnum index, Rest arguments) { return call_c_function(index, arguments); });

}  // namespace fuda

#else

namespace fuda {
namespace {

constexpr auto lacks_libffi = [](Rest /*arguments*/) {
  fail(Fault::unsupported, nil(), "not supported: this Fuda was built without libffi");
};

}  // namespace

BUILTIN("%link-c-functions", "", "", lacks_libffi);
BUILTIN("%call-c-function", "", "", lacks_libffi);

}  // namespace fuda

#endif
