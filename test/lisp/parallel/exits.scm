(define (show x) (write x) (newline))
(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (spin) (spin))
(define-syntax try (syntax-rules () ((_ e) (guard (c ((error-object? c) 'error) (#t c)) e))))

(show (call/cc (lambda (k) (pbegin (spin) (pbegin (spin) (k 1))))))  ; expect: 1
(show (call/ep (lambda (k) (pbegin (begin (fib 21) (k 2)) (spin)))))  ; expect: 2
(show (try (pcall + (spin) (raise 'bad))))  ; expect: bad
(show (with-exception-handler (lambda (c) 10) (lambda () (pcall + (fib 21) (raise-continuable 'c)))))
; expect: 10956

;; A branch that may lose stops before any handler runs, and goes on only if it is needed.
(define handled 0)
(define (counting thunk)
  (try (with-exception-handler (lambda (c) (set! handled (+ handled 1)) (raise c)) thunk)))
(show (counting (lambda () (list (par-or (raise 'a) (fib 20)) (par-and (car 0) #f)
                                 (pif (fib 21) 1 (raise 'b)) (pcond ((fib 21) 2) ((raise 'c) 3))))))
; expect: (6765 #f 1 2)
(show handled)  ; expect: 0
(show (counting (lambda () (par-or (raise 'needed) (= (fib 20) 0)))))  ; expect: needed
(show (try (pif (= (fib 21) 0) 1 (raise 'chosen))))  ; expect: chosen
(show (call/cc (lambda (k) (par-or (k 'lost) (fib 20)))))  ; expect: 6765
(show (call/ep (lambda (k) (par-and (k 'taken) (fib 20)))))  ; expect: taken
(show (par-or (try (raise 'own)) (spin)))  ; expect: own

;; A kill reaches a branch's descendants, and the construct waits for their clean-ups.
(define entered 0)
(define left 0)
(define (guarded)
  (dynamic-wind (lambda () (cr (set! entered (+ entered 1))))
                spin
                (lambda () (fib 20) (cr (set! left (+ left 1))))))
(par-or (pbegin (guarded) (pbegin (guarded) (guarded))) (ccr (= entered 3) #t))
(show left)  ; expect: 3

;; Continuations inside a branch.
(define (three-times)
  (let ((n 0) (again #f))
    (call/cc (lambda (k) (set! again k)))
    (set! n (+ n 1))
    (fib 19)
    (if (< n 3) (again #f) n)))
(show (pcall list (three-times) (three-times) (par-or #f (three-times))))  ; expect: (3 3 3)
(define stale #f)
(pbegin (call/cc (lambda (k) (set! stale k))) 1)
(show (try (stale 1)))  ; expect: error
(starteval ('child (pbegin (spin) (terminate 'early))))
(show (ccr (termp 'child) (procval 'child)))  ; expect: early

;; Branches that raise at once leave the wind around them once.
(define depth 0)
(do ((i 0 (+ i 1))) ((= i 20))
  (try (dynamic-wind (lambda () (set! depth (+ depth 1)))
                     (lambda () (pbegin (raise (fib i)) (pbegin (raise 1) (raise 2))))
                     (lambda () (fib 18) (set! depth (- depth 1))))))
(show depth)  ; expect: 0
