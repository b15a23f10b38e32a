// Finds the C compiler, and knows how to ask it for a shared object.

#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "vm/native/toolchain/toolchain.h"

namespace fuda::toolchain {

class Compiler {
 public:
  // FUDA_CC, or else the first of cc, gcc and clang on the PATH. Throws Obstacle.
  Compiler();

  const std::string& name() const { return name_; }

  // Changes when the compiler is replaced or upgraded. Nothing is run to learn it.
  const std::string& identity() const { return identity_; }

  // The command, up to the names of its files.
  std::vector<std::string> command(const Source& source) const;

  // How long it may take before it is thought to hang.
  static std::chrono::milliseconds time_limit(const Source& source, Priority priority);

 private:
  std::vector<std::string> words_;  // The first is an absolute path.
  std::string name_;
  std::string identity_;
};

}  // namespace fuda::toolchain
