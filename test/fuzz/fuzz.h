// The fuzz targets, in one libFuzzer program that takes --target=NAME (see fuzz.mk). They read and
// compile their input, and never run it.

#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>
#include <string_view>

namespace fuda::fuzz {

// Each may throw LispError or std::bad_alloc, which is how bad input is refused.
void utilisp_reader(std::string_view text);
void deck_reader(std::string_view text);
void scheme_reader(std::string_view text);
void utilisp_compiler(std::string_view text);
void deck_compiler(std::string_view text);
void scheme_compiler(std::string_view text);
void decoders(std::string_view bytes);

// Reports a finding that no sanitizer would see.
inline void require(bool holds, const std::string& finding) {
  if (holds) return;
  std::fprintf(stderr, "finding: %s\n", finding.c_str());
  std::abort();
}

}  // namespace fuda::fuzz
