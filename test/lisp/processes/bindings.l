;;; A binding is one location, shared with children however its name is treated later.

(defun add-many () (dotimes (i 20000) (cr (incr total 1))))
(defun host (total) (starteval ('a (add-many)) ('b (add-many))) (add-many) (ccr (asonterm (self)) total))
(print (host 0))  ; expect: 60000

;;; A later binding is private, and a grandchild sees through its parent.
(defun inner () (setq v (list 'inner v)))
(defun middle () (starteval ('inner (inner))) (ccr (termp 'inner) (let ((v 'private)) v)))
(defun outer (v) (starteval ('middle (middle))) (let ((v 'later)) (ccr (termp 'middle) (print v))) v)
(print (outer 'shared))
; expect: later
; expect: (inner shared)

;;; Each turn of a recursion gives its child its own binding.
(defun report () (ccr go-on n))
(defun spawn-down (n) (cond ((0< n) (starteval ((gensym) (report))) (spawn-down (1- n)))))
(end-processes)
(setq go-on nil)
(spawn-down 4)
(setq go-on t)
(print (ccr (asonterm 1) (sonval 1)))  ; expect: (4 3 2 1)

;;; A form that is not a call is evaluated wholly by the child.
(let ((w 1)) (starteval ('form (setq w (list w (procname (self)))))) (ccr (termp 'form) (print w)))  ; expect: (1 form)
