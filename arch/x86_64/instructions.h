// x86-64. Ordinary loads take any address, but `movaps` wants a multiple of 16.

#pragma once

#define FUDA_PROBE "1: movaps -%c[tag](%[word]), %%xmm15"
#define FUDA_PROBE_CLOBBERS "xmm15"

// clang-format off
#define FUDA_PROBE_REGISTERS(X) \
  X(rax) X(rcx) X(rdx) X(rbx) X(rbp) X(rsi) X(rdi) \
  X(r8) X(r9) X(r10) X(r11) X(r12) X(r13) X(r14) X(r15)
// clang-format on

// A segment prefix reaches thread-local data with no register. The comparison hides its use of the
// stack pointer, so that it can come before a function's prologue.
#define FUDA_C_THREAD_ACCESS                                                                  \
  "#define LOCAL(type, offset) (*(__seg_fs type*)(offset))\n"                                 \
  "#define BELOW(offset) ({int c; __asm__ volatile(\"cmp %%fs:%c1, %%rsp\" : \"=@ccb\"(c) : " \
  "\"i\"(offset)); c;})\n"

#define FUDA_CAPSTONE_TARGET CS_ARCH_X86, CS_MODE_64
