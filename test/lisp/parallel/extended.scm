(define (show x) (write x) (newline))
(define again #f)
(define log '())
(define (note x) (set! log (cons x log)))
(define f
  (dynamic-wind (lambda () (note 'in))
                (lambda () (touch (future (* 2 (call/cc (lambda (k) (set! again k) 1))))))
                (lambda () (note 'out))))
(show (call/cc (lambda (back) (again 10 back))))  ; expect: 20
(show (future (call/cc (lambda (back) (again 4 back)))))  ; expect: 8
(again 3 show)  ; expect: 6
(show (list f log))  ; expect: (2 (out in))

;; Without k2, the invoker does the future's work and nothing more.
(begin (again 5) (show 'not-reached))

;; They nest.
(define outer #f)
(touch (future (let ((v (call/cc (lambda (k) (set! outer k) #f))))
                 (and v (list 'outer (call/cc (lambda (back) (again v back))))))))
(show (call/cc (lambda (back) (outer 7 back))))  ; expect: (outer 14)

;; The invoker determines the promise of the work that it does.
(define parked (make-placeholder))
(define g (future (+ 1 (call/cc (lambda (k) (determine! parked k) (quit))))))
(fork (parked 41))
(show g)  ; expect: 42

(show (call-with-values (lambda () (call/cc (lambda (k) (k 1 car)))) (lambda (a f) (f (list a)))))
; expect: 1
(show (let-values (((a f) (call/cc (lambda (k) (k 1 -))))) (f a)))  ; expect: -1
