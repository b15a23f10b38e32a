(define (show x) (write x) (newline))
(show (+ 1 (call/cc (lambda (k) (+ 10 (k 2))))))  ; expect: 3
(show (call-with-values (lambda () (call/cc (lambda (k) (k 1 2 3)))) list))  ; expect: (1 2 3)
(show (call-with-values (lambda () (call/cc (lambda (k) (k)))) list))  ; expect: ()
(show (procedure? (call/cc call/cc)))  ; expect: #t
(show (apply call/cc (list (lambda (k) (apply k '(4))))))  ; expect: 4

;; Re-entry shares the variables, and not the values that wait in a call.
(show (let ((again #f) (count 0) (seen '()))
        (let ((row (list count (call/cc (lambda (k) (set! again k) 0)))))
          (set! count (+ count 1))
          (set! seen (cons (cadr row) seen))
          (if (< count 3) (again count) seen))))  ; expect: (2 1 0)

;; A continuation reaches to the end of its top-level form.
(define later #f)
(show (list 'got (call/cc (lambda (k) (set! later k) 1))))  ; expect: (got 1)
(let ((k later)) (set! later #f) (k 2))  ; expect: (got 2)

(define (make-generator walk)
  (define return #f)
  (define (resume ignored)
    (walk (lambda (x) (call/cc (lambda (k) (set! resume k) (return x)))))
    (return 'done))
  (lambda () (call/cc (lambda (k) (set! return k) (resume #f)))))
(define (sum-of next) (do ((x (next) (next)) (sum 0 (+ sum x))) ((eq? x 'done) sum)))
(define (at-depth n thunk) (if (= n 0) (thunk) (+ 0 (at-depth (- n 1) thunk))))
(define (count-to n) (lambda (yield) (do ((i 1 (+ i 1))) ((> i n) 0) (yield i))))

;; These would take hours if each switch copied the stack.
(show (at-depth 100000 (lambda () (sum-of (make-generator (count-to 100000))))))
; expect: 5000050000
(show (sum-of (make-generator (lambda (yield)
                                (at-depth 100000 (lambda () ((count-to 100000) yield)))))))
; expect: 5000050000

;; A frame on the heap sees a definition that is made while it is there, unless the old one
;; was put in line.
(define (helper . ignored) 'old)
(define (user) (call/cc (lambda (k) (set! later k))) (helper))
(show (user))  ; expect: old
(define (helper) 'new)
(later #f)  ; expect: new
