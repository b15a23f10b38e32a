// The unit tests share one VM.

#include <gtest/gtest.h>

#include "vm/vm.h"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  fuda::VmOptions options{};
  options.checks =
      fuda::arch::start_traps().works ? fuda::Checks::trap : fuda::Checks::explicit_test;
  fuda::start_vm(options);
  return RUN_ALL_TESTS();
}
