;; References to one element are eq, even with a collection between their making.
(setq v (vector 3 '(a b)))
(setq kept (reference v 1))
(gc)
(print (list (eq kept (reference v 1)) (equal kept (reference v 0))))  ; expect: (t nil)
(setref kept (list 'new))
(print (list (vref v 1) (deref (reference v 2))))  ; expect: ((new) nil)

;; A symbol serves as a reference to its variable.
(defun bump (place) (setref place (1+ (deref place))))
(print (let ((n 1)) (bump 'n) n))  ; expect: 2
