;;; Takeuchi's function: calls and fixnum arithmetic. Its value is x whenever x > y > z.

(defun tarai (x y z)
  (if (> x y)
      (tarai (tarai (1- x) y z)
             (tarai (1- y) z x)
             (tarai (1- z) x y))
      y))

(defparameter *rounds* 120)

(let ((answer (repeat *rounds* #'tarai 10 5 0)))
  (check (= answer 10)))
