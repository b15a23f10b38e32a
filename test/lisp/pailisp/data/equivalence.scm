;;; eqv?, equal? and hash, on cyclic and shared data too.

(define (show . items) (write items) (newline))
(define (ring . items) (set-cdr! (list-tail items (- (length items) 1)) items) items)
(define (knot tag) (let ((v (vector #f tag))) (vector-set! v 0 (list v v)) v))
;; As a tree it has 2^n leaves.
(define (doubled n leaf) (if (= n 0) leaf (doubled (- n 1) (cons leaf leaf))))

(show (eqv? 0.0 -0.0) (eqv? 1 1.0) (eqv? +nan.0 (/ 0.0 0.0)) (eqv? 1e300 (* 1e300 1)))
; expect: (#f #f #t #t)
(show (eqv? 1/2 (/ 2 4)) (eqv? (expt 2 99) (expt 2 99)) (eqv? 1+2i (+ 1 +2i)) (eqv? 1/2 1+2i))
; expect: (#t #t #t #f)
(show (eqv? 1.0+0.0i 1.0-0.0i) (equal? '(0.0) '(-0.0)) (equal? "a" #u8(97 0 0 0)) (equal? #() '()))
; expect: (#f #f #f #f)
(show (equal? (ring 1 2) (ring 1 2 1 2)) (equal? (ring 1 2) (ring 1 2 1)))  ; expect: (#t #f)
(show (equal? (knot "a") (knot "a")) (equal? (knot "a") (knot "b")))  ; expect: (#t #f)
(show (equal? (doubled 300 "x") (doubled 300 (string #\x))))  ; expect: (#t)
(show (equal? (list (doubled 300 1) 1) (list (doubled 300 1) 2)))  ; expect: (#f)
(show (= (hash (ring 1 2)) (hash (ring 1 2 1 2))) (= (hash (knot 1/2)) (hash (knot (/ 2 4)))))
; expect: (#t #t)
(show (= (hash #((1))) (hash #((2)))) (= (string-ci-hash "ß") (string-ci-hash "SS")) (hash 'a 1))
; expect: (#f #t 0)
