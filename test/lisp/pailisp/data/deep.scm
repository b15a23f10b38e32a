;;; equal? on data nested a million deep.

(define (show . items) (write items) (newline))
; modes: default
(define (nest n x) (if (= n 0) x (nest (- n 1) (if (odd? n) (list x n) (vector x n)))))
(define deep (nest 1000000 "core"))

(show (equal? deep (nest 1000000 "core")) (equal? deep (nest 1000000 "pith")))  ; expect: (#t #f)
