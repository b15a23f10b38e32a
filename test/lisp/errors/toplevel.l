(defun second-level ()
  (print (list 'second depth))
  (print (pop-toplevel))
  (toplevel))

(defun first-level ()
  (print (pop-toplevel))
  (print (pop-toplevel))
  (quit))

(setq depth 'global)
(push-toplevel 'first-level)
(push-toplevel 'second-level)
(let ((depth 'bound))
  (unwind-protect (toplevel) (print 'cleanup)))
(print 'not-reached)
; expect: cleanup
; expect: (second global)
; expect: first-level
; expect: utilisp
; expect: utilisp
