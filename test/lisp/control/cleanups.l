;;; Every kind of exit runs the clean-ups that it passes, innermost first, with their own bindings.

(defun note (what) (princ what) (princ " "))
(defun leave (how) (let ((v 'inner)) (unwind-protect (eval how) (note v))))
(defun try (how)
  (let ((v 'outer))
    (print (catch 'k (prog () (return (loop (unwind-protect (leave how) (note v)))) tag (return 'went))))))
(try '(throw 'k 'thrown))  ; expect: inner outer thrown
(try '(return 'returned))  ; expect: inner outer returned
(try '(exit 'exited))  ; expect: inner outer exited
(try '(go tag))  ; expect: inner outer went

(print (prog ((n 0)) again (unwind-protect (and (< n 3) (go again)) (incr n 1)) (return n)))  ; expect: 4
(print (loop (unwind-protect (exit 'first) (exit 'second))))  ; expect: second
(print (catch 'a (catch 'b (unwind-protect (throw 'a 1) (throw 'b 2))) 3))  ; expect: 3
