(defun refused (form)
  (catch 'refused
    (let ((err:unsupported '(lambda (culprit place) (throw 'refused t))))
      (eval form)
      nil)))

(print (every '((peek 0 4) (dumpfile "image") (load-code nil) (code-load "a.o") (make-code f)
                (make-a.out "a" nil nil) (program-load nil) (program-link) (system-code-load))
              'refused))
; expect: t

;;; The compiler's names change nothing.
(defun twice (x) (* 2 x))
(print (list (compile twice) (twice 2) (revert twice) (twice 3) (reset-compilation-flags) typecheck))
; expect: ((twice) 4 (twice) 6 nil t)

(dumpfile "image")
; status: 1
; stderr: dumpfile: not supported: Fuda cannot save its heap
