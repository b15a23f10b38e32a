;;; Takeuchi's function on flonums. Steps of a quarter are exact, so the calls are those of
;;; (tarai 8 4 0).

(define (flo-tarai x y z)
  (if (> x y)
      (flo-tarai (flo-tarai (- x 0.25) y z)
                 (flo-tarai (- y 0.25) z x)
                 (flo-tarai (- z 0.25) x y))
      y))

(define rounds 1100)

(let ((answer (repeat rounds flo-tarai 3.5 2.5 1.5)))
  (check (= answer 3.5)))
