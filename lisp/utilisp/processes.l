;;; The parts of the process layer that wait in a loop or leave by an exit. A process that has waited
;;; calls a function before it goes on, since that is where it takes an interrupt.

;;; The frame under a top-level form, or the outermost of a process: where continuations end. The
;;; work that returns here may be another's, and the continuation stack says what follows it.
(defun %work (function arguments)
  (let ((value (apply function arguments)))
    (loop (%reach-goal value)
          (setq value (funcall (car (or (%next-work) (exit value))) value)))))

(defun %top-level-work (function . arguments)
  (%forget-work)
  (let ((state (%dynamic-state)))
    (prog1 (%work function arguments)
      (%set-dynamic-state! state))))

(defun %eval (form)
  (eval form))

(defun %wait (description)
  (and (%await-event description) (%deadlock))
  (%regain))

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
  (%isolate)
  (%reach-goal value)
  (%quit value frees))

(defun %quit (value frees)
  (cond ((%is-main-process) (throw (function %terminate) value))
        (t (%end-process value frees))))

(defun processes ()
  "Prints the tree of processes, each with its number and its state."
  (princ (%process-tree))
  nil)
