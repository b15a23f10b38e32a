;;; The doubly recursive Fibonacci function: calls that are not in tail position.

(defun fib (n)
  (if (< n 2)
      n
      (+ (fib (- n 1)) (fib (- n 2)))))

(defparameter *rounds* 170)

(let ((answer (repeat *rounds* #'fib 25)))
  (check (= answer 75025)))
