;;; Takeuchi's function on lists that count down. A list stands for its first element, and
;;; one is subtracted by copying the rest.

(defun predecessor (countdown)
  (copy-list (cdr countdown)))

(defun list-tarai (x y z)
  (if (> (car x) (car y))
      (list-tarai (list-tarai (predecessor x) y z)
                  (list-tarai (predecessor y) z x)
                  (list-tarai (predecessor z) x y))
      y))

(defparameter *nine* '(9 8 7 6 5 4 3 2 1 0))
(defparameter *rounds* 600)

(let ((answer (repeat *rounds* #'list-tarai *nine* '(5 4 3 2 1 0) '(1 0))))
  (check (equal answer *nine*)))
