;;; Takeuchi's function on flonums. Steps of a quarter are exact, so the calls are those of
;;; (tarai 8 4 0).

(defun flo-tarai (x y z)
  (if (> x y)
      (flo-tarai (flo-tarai (- x 0.25d0) y z)
                 (flo-tarai (- y 0.25d0) z x)
                 (flo-tarai (- z 0.25d0) x y))
      y))

(defparameter *rounds* 1100)

(let ((answer (repeat *rounds* #'flo-tarai 3.5d0 2.5d0 1.5d0)))
  (check (= answer 3.5d0)))
