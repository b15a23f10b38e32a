; flags: --native all
; modes: default gc-stress
(define (show x) (write x) (newline))

;;; Code that was made before the first future is made again, and then sees through them.
(define (classify x) (cond ((pair? x) (car x)) ((null? x) 'empty) ((eq? x 'a) 'a) (else (+ x 1))))
(show (map classify '((1) () a 1)))  ; expect: (1 empty a 2)
(show (map classify (list (future '(1)) (future '()) (future 'a) (future 1))))
; expect: (1 empty a 2)

;;; A future has the variables that only it uses.
(define (later a b) (list (future (* a b))))
(show (+ 1 (car (later 6 7))))  ; expect: 43

(define (pfib n) (if (< n 2) n (pcall + (pfib (- n 1)) (pfib (- n 2)))))
(define (any-even? a b) (par-or (even? (pfib a)) (even? (pfib b))))
(show (list (pfib 25) (any-even? 20 21)))  ; expect: (75025 #t)
