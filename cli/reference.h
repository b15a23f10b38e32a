#pragma once

#include <string>

namespace fuda::cli {

// The page docs/reference.md, from the declarations of everything that Fuda defines. The VM must be
// started, and no program may have run.
std::string reference_text();
std::string pailisp_reference_text();

}  // namespace fuda::cli
