; status: 1
; stderr: uncaught-again.scm:4:19: vector-ref: expected a vector, got "text"
; stderr: in inner (uncaught-again.scm:4)
(define (inner x) (vector-ref x 0))
(guard (e (#t (display "logged\n") (raise e)))  ; expect: logged
  (for-each inner (list "text")))
