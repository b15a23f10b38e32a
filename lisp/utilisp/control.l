;;; Calls, and the functions that the VM itself starts above a waiting frame.

;;; The compiler open-codes these two, so neither body is a call of itself.

(defun funcall (function . arguments)
  "Calls the function, which is a name, a lambda expression or a code piece."
  (apply function arguments))

(defun apply (function arguments)
  "Calls the function with the elements of the list as its arguments."
  (apply function arguments))

(defalias dos do*)

(defun %expand (expander arguments definition)
  (%install (funcall expander arguments) definition))

;;; The instruction that failed has no place for a value, so this frame must never return.
(defun %signal-and-stop (variable culprit place)
  (%signal variable culprit place)
  (%halt))

;;; The other processes wait for the handler. Leaving the standard one for good stops them all.
(defun %interrupt ()
  (%exit-if-terminated)
  (let ((is-over (%is-standard-break attention-handler)))
    (%hold-processes t)
    (unwind-protect (progn (%attention) (setq is-over nil))
      (and is-over (end-processes))
      (%hold-processes nil)))
  (%resume nil))

(defun %hook-and-resume ()
  (%after-gc)
  (%resume nil))

;;; Stands on the stack for the frames that a continuation has moved to the heap. vm/continuation.cpp
;;; reads and writes the first two parameters. The argument is the value that the first one waits for.
(defun %continue (frames base argument)
  (loop (cond ((null frames) (exit argument)))
        (setq argument (%reinstate (prog1 argument (setq argument nil))))))
