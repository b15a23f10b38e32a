;;; The top level and the break loop.
;;;
;;; The catch tags here are code pieces of the library's own, which no program can name.

(defvar toplevel utilisp "The function of no arguments that serves as the top level.")
(defvar break break "The function of no arguments that the standard error handlers call.")

(defvar %conversing nil "Whether someone is at a prompt, to be told of an error.")
(defvar %breaking nil "Whether a break loop is active.")
(defvar %reading nil "Whether a loop is waiting for its next form.")
(defvar %toplevels nil "What push-toplevel has replaced.")

;;; What the command line asks for. Each expression is (text . is-printed). Leaving any of them by
;;; way of the top level drops the rest.
(defun %main (expressions program init-file)
  (setq %conversing (not (or expressions program)))
  (catch (function %terminate)
    (%at-top-level (function %start) (list expressions program init-file))
    (loop (%at-top-level toplevel nil)))
  (quit))

;;; The same for a deck. The rest is in lisp/concurrent/, which is undefined until now.
(defun %deck-main (expressions program init-file)
  (let ((names (%load-deck-library)))
    (%run-decks names expressions program)))

(defun %at-top-level (action arguments)
  (catch (function %main)
    (catch (function %next-form)
      (apply action arguments))))

(defun %start (expressions program init-file)
  (and init-file (%run (%source-file init-file) nil))
  (mapc expressions
        (function (lambda (expression) (%run (%source-text (car expression)) (cdr expression)))))
  (cond ((and program (%is-compiled-file program)) (%evaluate-compiled (%open-compiled program) nil))
        (program (%run (%source-file program) nil)))
  (or %conversing (quit)))

;;; Unlike exfile, this leaves standard-input to the program, which may be a filter.
(defun %run (source is-printed)
  (loop (let ((form (%read-form source)))
          (cond ((eq form source) (exit))
                (is-printed (%print-in-full (%top-level-work (function %eval) form)))
                (t (%top-level-work (function %eval) form))))))

(defun %define-crash ()
  (putd 'crash `(lambda () (,(function %crash)))))

(defun %print-in-full (value)
  (let ((printlevel 0) (printlength 0))
    (print value)))

;;; Drops the computation. The innermost loop, or else the top level, carries on.
(defun %next-form ()
  (throw (function %next-form) nil))

;;; Reads, evaluates and prints on the terminal, until its input ends.
(defun %converse (prompt)
  (%mend-terminal)
  (let ((standard-input terminal-input)
        (standard-output terminal-output)
        (%conversing t)
        (%reading nil))
    (%start-terminal standard-input)
    (loop (catch (function %next-form)
            (lets ((end (list nil))
                   (form (%read-typed end)))
              (and (eq form end) (exit))
              (print (setq ? (%top-level-work (function %eval) form))))))))

;;; Waiting comes first, so that a ruined readtable fails once for each line and not without end.
(defun %read-typed (end)
  (let ((%reading t))
    (or (and (streamp standard-input) (eq (stream-mode standard-input) 'inopen))
        (progn (%mend-terminal) (setq standard-input terminal-input)))
    (cond ((%await-input standard-input) (%read-or standard-input end))
          (t end))))

(defun utilisp ()
  "The standard top level: reads, evaluates and prints, and quits at the end of the input."
  (%converse "> ")
  (quit))

(defun toplevel ()
  "Leaves every call and break loop, undoes all bindings, and calls the value of toplevel."
  (throw (function %main) nil))

(defun push-toplevel (function)
  "Sets the variable toplevel to function, and keeps its old value for pop-toplevel."
  (push toplevel %toplevels)
  (setq toplevel function))

(defun pop-toplevel ()
  "Gives toplevel the value that the latest push-toplevel replaced, if there is one."
  (and %toplevels (setq toplevel (pop %toplevels)))
  toplevel)

(defun break ()
  "Reads, evaluates and prints on the terminal, among the present bindings, until unbreak."
  (catch (function %break-loop) (%break-loop))
  nil)

(defun %break-loop ()
  (let ((%breaking t))
    (%converse "@ "))
  (and (or %conversing (%shows-reports terminal-output)) (quit))
  (%tell "fuda: the input ended inside a break loop")
  (abend))

(defun unbreak ignored
  "Ends the innermost break loop, whose call of break returns nil."
  (or %breaking (%fail 'err:return nil "there is no break loop to leave"))
  (throw (function %break-loop) nil))

(defun quit ()
  "Writes all pending output and ends the program with status 0."
  (%exit 0))

(defun abend ()
  "Writes all pending output and ends the program with status 1."
  (%exit 1))
