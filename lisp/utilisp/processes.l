;;; The parts of the process layer that wait in a loop or leave by an exit. A process that has waited
;;; calls a function before it goes on, since that is where it takes an interrupt.

;;; The outermost frame of every child.
(defun %run-process (function arguments)
  (apply function arguments))

(defun %regain ()
  (cond ((%regain-region))
        (t (%regain))))

;;; The condition is false.
(defun %await (record)
  (and (%fail-test record) (%deadlock))
  (%regain))

;;; Runs again a builtin that could not go on.
(defun %retry (operands request)
  (and request (%await-descriptor request))
  (%pass-safepoint)
  (%resume operands))

(defun %pass-safepoint ())

(defun sleep (seconds)
  "Lets other processes run, and gives up any critical region, for that many seconds."
  (let ((time (%time-after seconds)))
    (loop (%sleep-until time)
          (and (%has-come time) (exit))))
  (%regain)
  nil)

(defun terminate ((value))
  "Ends this process with the value, after its clean-ups. In the main process it ends the program."
  (%terminate value nil))

(defun term_free ((value))
  "Like terminate, and then frees the process as free_pcb does."
  (%terminate value t))

(defun %terminate (value frees)
  (cond ((%is-main-process) (throw (function %terminate) value))
        (t (%end-process value frees))))

(defun processes ()
  "Prints the tree of processes, each with its number and its state."
  (princ (%process-tree))
  nil)
