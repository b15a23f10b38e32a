// 64-bit ARM. Plain loads take any address, but a load-acquire must be aligned.

#pragma once

// `ldar` takes no offset. Any call may change x17, so no function has to save it.
#define FUDA_PROBE "sub x17, %[word], %[tag]\n1: ldar xzr, [x17]"
#define FUDA_PROBE_CLOBBERS "x17"

// clang-format off
#define FUDA_PROBE_REGISTERS(X) \
  X(x0) X(x1) X(x2) X(x3) X(x4) X(x5) X(x6) X(x7) X(x8) X(x9) X(x10) X(x11) X(x12) X(x13) X(x14) \
  X(x15) X(x16) X(x18) X(x19) X(x20) X(x21) X(x22) X(x23) X(x24) X(x25) X(x26) X(x27) X(x28) \
  X(x29) X(x30)
// clang-format on

#define FUDA_CAPSTONE_TARGET CS_ARCH_ARM64, CS_MODE_ARM
