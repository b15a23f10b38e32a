TAIL_CALLS := 1
# Without this, every handler of the interpreter may start with an `endbr64`.
PORT_FLAGS := -fcf-protection=none
# The decoder needs Capstone, which a cross build lacks.
PORT := $(if $(CROSS),generic,x86_64)
