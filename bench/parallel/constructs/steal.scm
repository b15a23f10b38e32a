;;; Two equal branches, over and over. What two workers take beyond half of one worker's time is the
;;; cost of the steals, waking the thief and joining it included.

(define (input size) (list size))
(define (digest answer) answer)

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (pairs count)
  (do ((count count (- count 1))
       (sum 0 (+ sum (pcall + (fib 23) (fib 23)))))
      ((= count 0) sum)))
