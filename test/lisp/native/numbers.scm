; flags: --native all
; modes: default gc-stress
(define (show x) (write x) (newline))

;;; A guess fails in the middle of a loop, whose variables go on as they were.
(define (power base n) (do ((i 0 (+ i 1)) (p 1 (* p base))) ((= i n) p)))
(show (power 3 50))  ; expect: 717897987691852588770249
(show (power 0.5 3))  ; expect: 0.125
(show (power 2/3 3))  ; expect: 8/27

;;; Flonums that do not fit in the word are boxed, also while room is held for conses.
(define (scaled x) (list (* x 1e100) (* x 1e-100) (* x 2.0)))
(show (list (scaled 1.0) (scaled 2.0)))  ; expect: ((1.0e+100 1.0e-100 2.0) (2.0e+100 2.0e-100 4.0))

;;; A NaN is in no order.
(define (orders a b) (list (< a b) (>= a b) (if (<= a b) 'yes 'no) (= a b)))
(show (orders 1.0 2.0))  ; expect: (#t #f yes #f)
(show (orders +nan.0 2.0))  ; expect: (#f #f no #f)

;;; A large fixnum is compared with a flonum exactly.
(define (above? a b) (> a b))
(show (list (above? 3 2.0) (above? 9007199254740993 9007199254740992.0)))  ; expect: (#t #t)

(define (root x) (sqrt (* x 1.0)))
(show (list (root 4.0) (root -4.0)))  ; expect: (2.0 0.0+2.0i)
