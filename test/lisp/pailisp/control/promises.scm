(define (show x) (write x) (newline))
(define runs 0)
(define once (delay (begin (set! runs (+ runs 1)) runs)))
(show (let* ((a (force once)) (b (force (delay-force once)))) (list a b runs)))  ; expect: (1 1 1)
(show (list (force 3) (force (make-promise 4)) (eq? once (make-promise once))))  ; expect: (3 4 #t)
(show (list (promise? once) (promise? list) (promise? (force (delay (delay 1))))))
; expect: (#t #f #t)

;; When a promise forces itself, the first value to arrive stays.
(define is-first #t)
(define self (delay (if is-first (begin (set! is-first #f) (force self) 'outer) 'inner)))
(show (force self))  ; expect: inner

(define shaky (delay (begin (set! runs (+ runs 1)) (if (= runs 2) (raise 'failed) runs))))
(show (guard (e (#t e)) (force shaky)))  ; expect: failed
(show (list (force shaky) (force shaky)))  ; expect: (3 3)
