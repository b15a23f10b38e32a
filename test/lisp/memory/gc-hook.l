;;; The hook may allocate, and even collect, without being entered again.
(setq depth 0 deepest 0)
(defun hook (size)
  (let ((depth (1+ depth)))
    (setq deepest (max depth deepest))
    (gc)))

(let ((gc-hook 'hook)) (gc) (print deepest))  ; expect: 1
