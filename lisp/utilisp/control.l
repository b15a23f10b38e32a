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

(defun %interrupt (operands)
  (%attention)
  (%resume operands))

(defun %hook-and-resume ()
  (%after-gc)
  (%resume nil))
