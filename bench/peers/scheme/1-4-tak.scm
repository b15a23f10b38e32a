;;; McCarthy's variant of Takeuchi's function, which returns z: calls and fixnum arithmetic.

(define (tak x y z)
  (if (< y x)
      (tak (tak (- x 1) y z)
           (tak (- y 1) z x)
           (tak (- z 1) x y))
      z))

(define rounds 700)

(let ((answer (repeat rounds tak 18 12 6)))
  (check (= answer 7)))
