(defun refused (form)
  (catch 'refused
    (let ((err:unsupported '(lambda (culprit place) (throw 'refused t))))
      (eval form)
      nil)))

(print (every '((peek 0 4) (dumpfile "image") (make-code f)
                (make-a.out "a" nil nil) (program-link) (system-code-load))
              'refused))
; expect: t

(dumpfile "image")
; status: 1
; stderr: dumpfile: not supported: Fuda cannot save its heap
