;;; Takeuchi's function on integers near 2^70, which no machine word holds.

(define (big-tarai x y z)
  (if (> x y)
      (big-tarai (big-tarai (- x 1) y z)
                 (big-tarai (- y 1) z x)
                 (big-tarai (- z 1) x y))
      y))

(define origin (expt 2 70))
(define rounds 700)

(let ((answer (repeat rounds big-tarai (+ origin 8) (+ origin 4) origin)))
  (check (equal? answer 1180591620717411303432)))
