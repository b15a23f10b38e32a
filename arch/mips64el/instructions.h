// 64-bit little-endian MIPS. Every misaligned `ld` traps.

#pragma once

// It loads the assembler's own register, since Loongson takes a load of $0 for a prefetch.
#define FUDA_PROBE ".set push\n.set noat\n1: ld $1, -%[tag](%[word])\n.set pop"
#define FUDA_PROBE_CLOBBERS

// clang-format off
#define FUDA_PROBE_REGISTERS(X) \
  X($2) X($3) X($4) X($5) X($6) X($7) X($8) X($9) X($10) X($11) X($12) X($13) X($14) X($15) \
  X($16) X($17) X($18) X($19) X($20) X($21) X($22) X($23) X($24) X($25) X($30) X($31)
// clang-format on

#define FUDA_CAPSTONE_TARGET CS_ARCH_MIPS, CS_MODE_MIPS64
