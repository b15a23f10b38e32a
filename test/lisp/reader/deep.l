; modes: default
;; Neither the reader nor the printer has a limit on depth.
(setq depth 1000000
      printlevel 0)
(setq text (string-append (make-string depth "(") "a" (make-string depth ")")))
(setq copy (make-string (string-length text)))
(prin1 (read (inopen (string-stream text))) (outopen (string-stream copy)))
(print (equal text copy))  ; expect: t

(defun levels (form)
  (do ((count 0 (1+ count)) (form form (cadr form))) ((atom form) count)))
(print (levels (read (inopen (string-stream (string-append (make-string depth "'") "a "))))))
; expect: 1000000
(print (levels (read (inopen (string-stream (string-append "`" (make-string depth "(") ",a"
                                                           (make-string depth ")")))))))
; expect: 1000000
