// libFuzzer's entry points.

#include <cstdint>
#include <span>

#include "arch/machine_code.h"
#include "test/fuzz/fuzz.h"
#include "vm/error.h"
#include "vm/symbols.h"
#include "vm/vm.h"

namespace fuda::fuzz {
namespace {

struct Target {
  std::string_view option;
  void (*run)(std::string_view);
};

constexpr Target targets[] = {
    {"--target=utilisp-reader", utilisp_reader},
    {"--target=deck-reader", deck_reader},
    {"--target=scheme-reader", scheme_reader},
    {"--target=utilisp-compiler", utilisp_compiler},
    {"--target=deck-compiler", deck_compiler},
    {"--target=scheme-compiler", scheme_compiler},
    {"--target=decoders", decoders},
};

const Target* chosen = nullptr;

// libFuzzer takes each new outcome for new coverage, so it also works on a build that has none.
[[gnu::used, gnu::section("__libfuzzer_extra_counters")]] std::uint8_t outcomes[1024];

void start(std::span<char*> words) {
  for (const Target& target : targets) {
    for (const char* const word : words) chosen = word == target.option ? &target : chosen;
  }
  if (chosen == nullptr) {
    std::fprintf(stderr, "Give one of these:\n");
    for (const Target& target : targets) std::fprintf(stderr, "  %s\n", target.option.data());
    std::exit(2);
  }
  arch::start_disassembler();
  VmOptions options{};
  options.max_heap = std::size_t{64} << 20;
  start_vm(options);
}

void try_input(std::string_view input) {
  std::size_t outcome = 0;
  try {
    chosen->run(input);
  } catch (const LispError& error) {
    outcome = hash_bytes(std::string_view(error.cause).substr(0, 12));
  } catch (const std::bad_alloc&) {
    gc::collect(gc::Extent::full);
  }
  outcomes[outcome % std::size(outcomes)] = 1;
  if (gc::wants_collection()) gc::collect(gc::Extent::as_needed);
}

}  // namespace
}  // namespace fuda::fuzz

// NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter)
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  fuda::fuzz::start({*words, static_cast<std::size_t>(*count)});
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuda::fuzz::try_input({reinterpret_cast<const char*>(data), size});
  return 0;
}
// NOLINTEND(readability-identifier-naming, readability-non-const-parameter)
