; flags: --native all --workers 1
; modes: default

;;; A native loop is pre-empted, and sees what the other process has set.
(setq flag nil)
(defun spin () (loop (and flag (exit 'released))))
(defun release () (setq flag t))
(starteval ('releaser (progn (sleep 0.01) (release))))
(print (spin))  ; expect: released
