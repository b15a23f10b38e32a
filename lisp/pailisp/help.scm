;;; Help at the prompt.

(export-to (fuda))

(define help
  (case-lambda
    "Prints how to use the name, which is a symbol; with no name, how to use the REPL."
    (() (display "(help 'name)         what a procedure, a macro or a variable does\n\
                  (apropos \"text\")     the names that contain text\n\
                  (disassemble 'name)  a procedure's bytecode and machine code\n\
                  (load \"file.scm\")    run a file\n\
                  (import (a b))       use the library in a/b.sld\n\
                  (exit) or Ctrl-D     leave Fuda\n\
                  \n\
                  An error or Ctrl-C shows the calls that led there, and returns to the prompt.\n"))
    ((name) (display (%help-text name)))))

(define (apropos text)
  "Prints each defined name that contains text, in either letter case."
  (display (%apropos-text text)))

(define (disassemble procedure)
  "Prints the bytecode and any machine code of a procedure, or of the one that a symbol names."
  (display (%disassembly (if (symbol? procedure) (eval procedure) procedure))))
