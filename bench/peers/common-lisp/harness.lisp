;;; Precedes every program.

;; The compiler does not see into a call of repeat, so it can neither fold the arguments into
;; the program nor drop a round whose value is unused.
(declaim (notinline repeat))

(defun repeat (count function &rest arguments)
  (let ((answer nil))
    (dotimes (i count answer)
      (setf answer (apply function arguments)))))

(defun check (correct)
  (assert correct () "wrong answer"))
