;;; The doubly recursive Fibonacci function: calls that are not in tail position.

(defun fib (n)
  (cond ((< n 2) n)
        (t (+ (fib (- n 1)) (fib (- n 2))))))

(setq rounds 170)

(do ((i 0 (1+ i))
     (answer nil (fib 25)))
    ((= i rounds) (or (= answer 75025) (abend))))
