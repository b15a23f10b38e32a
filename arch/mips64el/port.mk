# GCC makes no jump to a function in another file on this CPU, so TAIL_CALLS stays 0.
TRIPLET := mips64el-linux-gnuabi64
