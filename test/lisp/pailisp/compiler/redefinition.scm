(define (show x) (write x) (newline))
(define (small) 1)
(define (user) (list (small) (car '(a))))
(show (user))  ; expect: (1 a)
(define (small) 2)
(show (user))  ; expect: (2 a)
(set! small (let ((n 2)) (lambda () (set! n (+ n 1)) n)))
(define car cdr)
(show (user))  ; expect: (3 ())

(define (tiny) 'old)
(define (switch) (let ((before (tiny))) (set! tiny (lambda () 'new)) (list before (tiny))))
(show (switch))  ; expect: (old new)

;; A frame that a continuation keeps calls the new definition too.
(define (callee n) (if (= n 0) 'first (callee (- n 1))))
(define k #f)
(show (begin (call/cc (lambda (here) (set! k here))) (callee 1)))  ; expect: first
(define callee (let ((result (list 'second))) (lambda (n) result)))
(k #f)  ; expect: (second)
