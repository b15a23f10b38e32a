;;; Compiles the program named by the first argument into the file named by the second.

(apply compile-program (command-line-arguments))
