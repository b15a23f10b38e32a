;;; Fibonacci numbers: the finest grain there is.

(define (input size) (list size))
(define (digest answer) answer)

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (pfib n)
  (if (< n 2) n (pcall + (pfib (- n 1)) (pfib (- n 2)))))

(define (ffib1 n)
  (if (< n 2) n (+ (future (ffib1 (- n 1))) (ffib1 (- n 2)))))

;; The future is touched as soon as it is made, so nothing can run beside it.
(define (ffib2 n)
  (if (< n 2) n (+ (ffib2 (- n 1)) (future (ffib2 (- n 2))))))

(define (ffib3 n)
  (if (< n 2) n (+ (future (ffib3 (- n 1))) (future (ffib3 (- n 2))))))

(define (split n)
  (let part ((n n) (depth 4))
    (if (or (= depth 0) (< n 2))
        (fib n)
        (pcall + (part (- n 1) (- depth 1)) (part (- n 2) (- depth 1))))))
