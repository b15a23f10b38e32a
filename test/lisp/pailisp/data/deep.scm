;;; Comparing, hashing and collecting data nested a million deep.

(define (show . items) (write items) (newline))
; modes: default
(define (nest n x) (if (= n 0) x (nest (- n 1) (if (odd? n) (list x n) (vector x n)))))
(define deep (nest 1000000 "core"))

(show (equal? deep (nest 1000000 "core")) (equal? deep (nest 1000000 "pith")))  ; expect: (#t #f)

(define table (make-hash-table))
(hash-table-set! table deep 'found)
(utilisp-eval '(gc))
(show (hash-table-ref/default table (nest 1000000 "core") #f))  ; expect: (found)
(show (hash-table-ref/default table (nest 1000000 "pith") #f))  ; expect: (#f)
