; modes: default
(defun try (x)
  (let ((printlevel 0) (printlength 0) (sink (outopen (stream "/dev/null"))))
    (catch 'failed
      (let ((err:argument-type '(lambda (culprit place) (throw 'failed 'refused))))
        (print x sink)))))

(setq knot (list 1))
(rplaca knot knot)
(print (try knot))  ; expect: refused

(setq ring (list 1 2))
(rplacd (cdr ring) ring)
(print ring)  ; expect: (1 2 1 2 1 2 1 2 1 ???)
