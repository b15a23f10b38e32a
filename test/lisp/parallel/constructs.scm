(define (show x) (write x) (newline))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (spin) (spin))

(define (pfib n) (if (< n 2) n (pcall + (pfib (- n 1)) (pfib (- n 2)))))
(show (pfib 21))  ; expect: 10946
(show (list (pcall list) (pbegin 1) (pbegin (fib 20) 2) (par-and) (par-or)))  ; expect: (() 1 2 #t #f)
(show (let ((f +)) (pcall f (begin (fib 20) (set! f *) 3) 4)))  ; expect: 12
(show (let ((a 0) (b 0)) (par (set! a (fib 20)) (set! b (fib 21))) (+ a b)))  ; expect: 17711
(show (let ((x 1)) (plet ((x (+ x 1)) (y (fib 20))) (define z 3) (fib 20) (list x y z))))
; expect: (2 6765 3)
(show (pletrec ((e? (lambda (n) (or (= n 0) (o? (- n 1)))))
                (o? (lambda (n) (and (> n 0) (e? (- n 1))))))
        (e? 100)))  ; expect: #t
(show (list (pif (= (fib 21) 0) (spin) 'no) (pif (fib 21) 'yes (spin))))  ; expect: (no yes)
(show (pcond ((= (fib 21) 0) 'a) ((fib 20) => list) ((spin) 'c)))  ; expect: (6765)
(show (pcond ((= (fib 21) 0) 'a) (else 'b)))  ; expect: b
(show (pcond# ((= (fib 21) 0) (spin)) (#f) ((fib 20) => -) (else (spin))))  ; expect: -6765
(show (list (par-and (fib 21) (fib 20)) (par-and (spin) #f) (par-or (spin) (spin) 3)))
; expect: (6765 #f 3)
(show (list (stealable (fib 20)) (fib 21) (stealable 3) (+ 1 (if #t (stealable 4)))))
; expect: (6765 10946 3 5)
(show (list (pmapcar fib '(20 1 21)) (pmapcar + '(1 2) '(10 20 30)) (pmapcar car '())))
; expect: ((6765 1 10946) (11 22) ())

(define (depth n) (if (= n 0) 0 (pcall + (depth (- n 1)) 1)))
(show (depth 30000))  ; expect: 30000
(define (count-down n) (if (= n 0) 'done (pcall count-down (- n 1))))
(show (count-down 30000))  ; expect: done

(show (let ((p (pdelay (fib 20))) (q (pdelay (spin)))) (list (promise? q) (force p))))
; expect: (#t 6765)
