(setq a 'global)
(defun outer (a n) (car (list (inner 'second))))
(defun inner (a) (let ((b 1)) (oldvalue n)))

(print (outer 'first 9))
; expect: ((b . *UnBoundVariable*) (a . first) (n . *UnBoundVariable*) (a . global))

;;; The value that a binding hides may lie beyond the bindings that were asked for.
(print (outer 'first 2))  ; expect: ((b . *UnBoundVariable*) (a . first))
(print (oldvalue))        ; expect: nil
