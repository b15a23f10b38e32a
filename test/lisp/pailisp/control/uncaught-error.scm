; status: 1
; stderr: uncaught-error.scm:6:19: too large: 7 "seven" #\a
; stderr: in check (uncaught-error.scm:6)
; stderr: in outer (uncaught-error.scm:7)
(display "before\n")  ; expect: before
(define (check n) (error "too large:" n "seven" #\a))
(define (outer n) (list (check n)))
(guard (e ((string? e) 'not-this)) (outer 7))
