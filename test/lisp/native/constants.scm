; flags: --native all
; modes: default gc-stress
(define (show x) (write x) (newline))

;;; A variable that native code takes for a constant is defined again, and then assigned.
(define size 2)
(define (twice) (+ size size))
(show (twice))  ; expect: 4
(define size 1.5)
(show (twice))  ; expect: 3.0
(define (grow) (eval '(set! size 10) (interaction-environment)))
(define (around) (let* ((before (twice)) (ignored (grow))) (list before (twice) size)))
(show (around))  ; expect: (3.0 20 10)

;;; So is one that holds a closure, which is in line with what it has captured.
(define (adder n) (lambda (x) (+ x n)))
(define add (adder 1))
(add 0)
(define (apply-add x) (list (add x)))
(show (apply-add 1))  ; expect: (2)
(define add (adder 0.5))
(show (apply-add 1))  ; expect: (1.5)
