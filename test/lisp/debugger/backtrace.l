(setq printlength 0)
(defun inner (n) (backtrace n))
(defun outer (n) (cond (t (car (list (inner n))))))

(print (outer 5))   ; expect: (inner list car cond outer)
(print (outer 1))   ; expect: (inner)
(print (outer 0))   ; expect: nil
(print (outer 99))  ; expect: (inner list car cond outer print)

;;; A handler sees the call that failed.
(defun failing (x) (cdr x))
(defun handler (culprit place) (throw 'out (list (backtrace))))
(print (car (catch 'out (let ((err:argument-type 'handler)) (failing 1)))))
; expect: (list throw handler cdr failing let catch car print)
