;;; Takeuchi's function on integers near 2^70, which no machine word holds.

(defun big-tarai (x y z)
  (if (> x y)
      (big-tarai (big-tarai (1- x) y z)
                 (big-tarai (1- y) z x)
                 (big-tarai (1- z) x y))
      y))

(defparameter *origin* (expt 2 70))
(defparameter *rounds* 700)

(let ((answer (repeat *rounds* #'big-tarai (+ *origin* 8) (+ *origin* 4) *origin*)))
  (check (equal answer 1180591620717411303432)))
