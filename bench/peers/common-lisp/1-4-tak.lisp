;;; McCarthy's variant of Takeuchi's function, which returns z: calls and fixnum arithmetic.

(defun tak (x y z)
  (if (< y x)
      (tak (tak (1- x) y z)
           (tak (1- y) z x)
           (tak (1- z) x y))
      z))

(defparameter *rounds* 700)

(let ((answer (repeat *rounds* #'tak 18 12 6)))
  (check (= answer 7)))
