;;; What from-scheme.scm loads.
(defun greet (name) (string-append "hello, " name))
(setq clean-ups 0)
(defun protected (action) (unwind-protect (funcall action) (incr clean-ups 1)))
(defun catching (action) (catch 'out (funcall action)))
