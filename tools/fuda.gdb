# Settings for debugging Fuda. From the top of the checkout:
#
#   gdb -x tools/fuda.gdb --args build/fuda program.l

# A type check is a fault, which Fuda must get. It stops at the breakpoint only if it is a crash.
handle SIGSEGV SIGBUS SIGILL nostop noprint pass
break fuda::arch::report_crash

source tools/fuda_gdb.py
