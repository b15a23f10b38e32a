# GCC makes no indirect call a jump on this CPU, so TAIL_CALLS stays 0.
# TADDCCTV=1 checks fixnums with the one instruction that was made for it. It kills qemu 7.2.
PORT_FLAGS := $(if $(TADDCCTV),-DFUDA_TADDCCTV=1)
