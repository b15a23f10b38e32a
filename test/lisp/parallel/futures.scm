(define (show x) (write x) (newline))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (spin) (spin))
(define (late x) (future (begin (fib 20) x)))
(define-syntax try (syntax-rules () ((_ e) (guard (c ((error-object? c) 'error) (#t c)) e))))

(define (ffib n) (if (< n 2) n (+ (future (ffib (- n 1))) (ffib (- n 2)))))
(show (ffib 20))  ; expect: 6765
(show (list (if (late #f) 1 2) (eq? (late 'a) (late 'a)) (car (late '(1))) ((late -) (late 2))
            (or (late #f) 3) (case (late 2) ((2) 'two) (else 'other)) (vector? (late (late '#())))))
; expect: (2 #t 1 -2 3 two #t)
(define-record-type point (make-point x) point? (x point-x set-point-x!))
(show (let ((p (late (make-point 1)))) ((lambda () (set-point-x! p 2))) (point-x p)))  ; expect: 2

;; Only what needs the value waits.
(define never (make-placeholder))
(show (length (list never (cons never never) (vector never))))  ; expect: 3
(show (let ((p (make-placeholder))) (determine! p (late 1)) (determine! p 2) p))  ; expect: 1
(show (try (let ((p (make-placeholder))) (determine! p p))))  ; expect: error

;; It has its creator's parameters, but not its handlers or winds.
(define q (make-parameter 0))
(show (let ((f (parameterize ((q 1)) (future (q))))) (parameterize ((q 2)) (list (touch f) (q)))))
; expect: (1 2)
(define bad (try (list (future (raise 'boom)))))
(show (list (pair? bad) (try (touch (car bad))) (try (+ 1 (car bad)))))  ; expect: (#t boom boom)
(show (touch (future (try (raise 'inside)))))  ; expect: inside
(show (try (call/ep (lambda (k) (touch (future (k 1)))))))  ; expect: error
(define log '())
(define (note x) (cr (set! log (cons x log))))
(show (try (dynamic-wind (lambda () (note 'in))
                         (lambda () (touch (future (dynamic-wind (lambda () (note 'in2))
                                                                 (lambda () (pbegin (spin) (raise 'x)))
                                                                 (lambda () (note 'out2))))))
                         (lambda () (note 'out)))))  ; expect: x
(show (reverse log))  ; expect: (in in2 out2 out)

;; It is not killed with the branch that made it or runs it, and it holds none of their locks.
(define gate #f)
(define begun #f)
(define survivor #f)
(par-or (begin (set! survivor (list (future (begin (set! begun #t) (ccr gate 'alive)))))
               (touch (car survivor)))
        (ccr (and begun survivor) #t))
(set! gate #t)
(show (car survivor))  ; expect: alive
(show (cr (touch (future (cr 'free)))))  ; expect: free
(define orphan #f)
(starteval ('maker (begin (set! orphan (future (fib 22))) 'made)))
(ccr (termp 'maker))
(show orphan)  ; expect: 17711
(show (let ((f (future (spin)))) 'not-needed))  ; expect: not-needed
