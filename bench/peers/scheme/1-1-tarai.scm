;;; Takeuchi's function: calls and fixnum arithmetic. Its value is x whenever x > y > z.

(define (tarai x y z)
  (if (> x y)
      (tarai (tarai (- x 1) y z)
             (tarai (- y 1) z x)
             (tarai (- z 1) x y))
      y))

(define rounds 120)

(let ((answer (repeat rounds tarai 10 5 0)))
  (check (= answer 10)))
