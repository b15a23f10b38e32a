(define (show x) (write x) (newline))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (spin) (spin))

(define n 0)
(define bump (exlambda (depth) (let ((seen n)) (fib 8) (set! n (+ seen 1)) (if (> depth 0) (bump 0)))))
(define (work) (do ((i 0 (+ i 1))) ((= i 300)) (bump 1)))
(pbegin (work) (work) (work))
(show n)  ; expect: 1800

;; An exit and a kill release it, and a waiter can be killed.
(define inside #f)
(define locked (exlambda (thunk) (set! inside #t) (thunk)))
(show (call/ep (lambda (k) (locked (lambda () (k 'left))))))  ; expect: left
(set! inside #f)
(par-or (locked spin) (begin (ccr inside) (par-or (locked spin) (fib 21))))
(show (locked (lambda () 'free)))  ; expect: free
(show (locked (lambda () (let ((order '()))
                           (par (begin (fib 22) (set! order (cons 1 order)))
                                (set! order (cons 2 order)))
                           order))))  ; expect: (2 1)

(define wake #f)
(define child (spawn (call/pcc (lambda (k) (set! wake k) (suspend)))))
((ccr wake wake) 'woken)
(show (ccr (termp child) (procval child)))  ; expect: woken
(wake 'too-late)
(show (call/pep (lambda (k) (fork (k 'sent)) (par-or (spin) (spin)))))  ; expect: sent
(show (+ 1 (call/pcc (lambda (k) (pbegin (spin) (k 1))))))  ; expect: 2

;; The children of spawn outlive their creator.
(define gate #f)
(starteval ('maker (spawn (ccr gate (mail 'alive 1)))))
(ccr (termp 'maker) (set! gate #t))
(show (touch (future (ccr (recmail) (cdar (getmail))))))  ; expect: alive
(define p (make-placeholder))
(fork (dynamic-wind values (lambda () (quit) (determine! p 'after)) (lambda () (determine! p 'quit))))
(show p)  ; expect: quit

(par-or (suspend) (locked (lambda () (touch (make-placeholder)))))
; stderr: deadlock
; stderr: a branch of main (1): waiting for a future
; status: 1
