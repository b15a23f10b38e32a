;;; A continuation that only leaves its own lambda expression is compiled as a jump.
(define (show x) (write x) (newline))

(define (find-first good? items)
  (call/cc (lambda (return) (for-each (lambda (x) (if (good? x) (return x))) items) 'none)))
(show (list (find-first even? '(1 2 3 4)) (find-first even? '(1))))  ; expect: (2 none)

(define (product items)
  (+ 1000 (call/cc (lambda (k)
                     (let next ((items items) (p 1))
                       (cond ((null? items) p)
                             (else (next (cdr items) (* p (if (= (car items) 0) (k -1) (car items)))))))))))
(show (list (product '(2 3)) (product '(2 0 3))))  ; expect: (1006 999)

;;; The body is still in tail position.
(define (spin n) (call/cc (lambda (k) (if (= n 0) (k 'done) (spin (- n 1))))))
(show (spin 100000))  ; expect: done

;;; Another continuation re-enters the body, which leaves again.
(define again #f)
(define (leave-with) (call/cc (lambda (k) (k (call/cc (lambda (c) (set! again c) 1))) 'missed)))
(let ((n (leave-with))) (show n) (if (< n 2) (again 2)))
; expect: 1
; expect: 2

;;; Any other use of it gets a real one.
(show (call-with-values (lambda () (call/cc (lambda (k) (k 1 2)))) list))  ; expect: (1 2)
(show (call/cc (lambda (k) (dynamic-wind list (lambda () (k 1)) (lambda () (show 'out))))))
; expect: out
; expect: 1
(define (each f items) (f (car items)))
(show (call/cc (lambda (k) (each (lambda (x) (k x)) '(7)) 8)))  ; expect: 7
