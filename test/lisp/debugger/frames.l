(defun inner (x) (let ((y "two")) (frames 2) y))
(defun outer (n) (list (cond ((0= n) (inner '(1))) (t (outer (1- n))))))
(outer 3)
; expect:   in inner (frames.l:1)
; expect:       x = (1)
; expect:       y = "two"
; expect:   in outer (frames.l:2)
; expect:       n = 0
; expect:   ... 3 more calls
