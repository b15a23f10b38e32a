// SPARC V9. Every misaligned load traps, and the tagged add and subtract test both operands' tags.

#pragma once

#define FUDA_PROBE "1: ldx [%[word] - %[tag]], %%g0"
#define FUDA_PROBE_CLOBBERS

#ifdef FUDA_TADDCCTV
#define FUDA_TAGGED(operation) "1: " operation "tv %[a], %[b], %%g0"
#else
// Does what `taddcctv` does, which qemu 7.2 cannot run. The delay slot runs only on an overflow.
#define FUDA_TAGGED(operation) operation " %[a], %[b], %%g0\n bvs,a,pn %%icc, 2f\n1: illtrap 0\n2:"
#endif
#define FUDA_TAGGED_ADD FUDA_TAGGED("taddcc")
#define FUDA_TAGGED_SUBTRACT FUDA_TAGGED("tsubcc")
#define FUDA_TAGGED_OPERAND "rI"

// clang-format off
#define FUDA_PROBE_REGISTERS(X) \
  X(g1) X(g2) X(g3) X(g4) X(g5) X(o0) X(o1) X(o2) X(o3) X(o4) X(o5) X(o7) \
  X(l0) X(l1) X(l2) X(l3) X(l4) X(l5) X(l6) X(l7) X(i0) X(i1) X(i2) X(i3) X(i4) X(i5)
// clang-format on

// GCC has no __builtin_thread_pointer for this CPU.
#define FUDA_THREAD_POINTER            \
  __extension__({                      \
    void* p;                           \
    __asm__("mov %%g7, %0" : "=r"(p)); \
    p;                                 \
  })

#define FUDA_CAPSTONE_TARGET CS_ARCH_SPARC, static_cast<cs_mode>(CS_MODE_BIG_ENDIAN | CS_MODE_V9)
