; status: 1
; stderr: uncaught-raise.scm:4:1: uncaught exception: (a #t)
(display "before\n")  ; expect: before
(raise-continuable '(a #t))
