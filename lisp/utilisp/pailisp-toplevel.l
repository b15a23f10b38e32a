;;; PaiLisp's top level. It is written in UtiLisp because a continuation ends at a frame of that.

;;; The value of a name of the Scheme library.
(defun %scheme (name)
  (mapc (%scheme-start-steps) (function (lambda (step) (funcall step))))
  (%scheme-value name))

;;; As %main.
(defun %pailisp-main (expressions program init-file)
  (setq %conversing (not (or expressions program))
        attention-handler (function %pailisp-interrupt)
        toplevel (function %pailisp-converse))
  (catch (function %terminate)
    (%at-top-level (function %pailisp-start) (list expressions program init-file))
    (loop (%at-top-level toplevel nil)))
  (quit))

(defun %pailisp-start (expressions program init-file)
  (and init-file (%pailisp-run-file init-file))
  (mapc expressions
        (function (lambda (expression)
                    (%pailisp-run (%source-text (car expression)) (cdr expression)))))
  (cond (program (funcall (%scheme '%expect-imports))
                 (%pailisp-run-file program)))
  (or %conversing (quit)))

(defun %pailisp-run-file (path)
  (%pailisp-run (funcall (%scheme '%program-source) path) nil))

(defun %pailisp-run (source is-printed)
  (let ((read (%scheme '%next-source-form))
        (run (%scheme '%run-form)))
    (loop (%top-level-work run (car (or (funcall read source) (exit))) is-printed))))

;;; Reads, evaluates and prints on the terminal, until its input ends.
(defun %pailisp-converse ()
  (let ((prompt "> ")
        (%reading nil))
    (%mend-terminal)
    (%start-terminal terminal-input)
    (loop (catch (function %next-form)
            (%set-dynamic-state! nil)
            (let ((next (let ((%reading t))
                          (funcall (%scheme '%next-source-form) terminal-input))))
              (or next (quit))
              (%top-level-work (%scheme '%run-form) (car next) t))))))

;;; What follows the report of an uncaught error.
(defun %pailisp-abandon ()
  (or (and %conversing (%is-main-process)) (%give-up))
  (and %reading (%discard-line))
  (%set-dynamic-state! nil)
  (%next-form))

(defun %pailisp-interrupt ()
  (%report-interrupt "interrupted")
  (or %conversing (%exit 130))
  (%discard-line)
  (%next-form))
