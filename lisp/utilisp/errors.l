;;; Errors and Ctrl-C: what the VM calls, and the standard handlers.

;;; A handler that returns does not resume the computation, unless it stands in for a function.
(defun %signal (variable culprit place)
  (%approach variable variable culprit place)
  (let ((value (funcall (%handler-in variable) culprit place)))
    (cond ((eq variable 'err:undefined-function) value)
          (t (%abandon variable culprit place)))))

(defun %handler-in (variable)
  (cond ((boundp variable) (eval variable))
        (t variable)))

;;; The innermost loop or top level carries on. A program that has none would end as if it had
;;; succeeded, so there the error counts as uncaught.
(defun %abandon (variable culprit place)
  (%approach nil variable culprit place)
  (cond ((and (%is-main-process) (or %conversing (neq toplevel 'utilisp))) (%next-form))
        (t (%uncaught variable culprit place))))

(defun %uncaught (variable culprit place)
  (%report-error variable culprit place)
  ;; The heap is everyone's, so ending one child would only pass the error to the next.
  (and (eq variable 'err:heap-exhausted) (not %conversing) (%exit 1))
  (%give-up))

;;; After an error's report. It ends a child, and with the main process the whole program.
(defun %give-up ()
  (and (%is-main-process) (%exit 1))
  (%isolate)
  (%tell (string-append (cond ((%has-number) "  in process ") (t "  in a fork of process "))
                        (or (procname (self)) "that has been freed")
                        ", which ends"))
  (%end-process 'undef nil))

(defun %fatal (variable)
  (%report-exhaustion variable)
  (and (eq variable 'err:heap-exhausted) (not %conversing) (%exit 1))
  (%end-futures-if-exhausted)
  (cond ((and %conversing (%is-main-process)) (toplevel))
        (t (%give-up))))

;;; Whether calling this function would open Fuda's own break loop on the real terminal.
(defun %is-standard-break (name)
  (and (eq name 'break)
       (definedp 'break)
       (eq (getd 'break) (function break))
       (%is-terminal terminal-input)))

(defvar %error-hook nil "What a deck has in place of the standard handlers. It does not return.")

(defun %standard-handler (variable culprit place)
  (%offer-to-pailisp variable culprit place)
  (%approach nil variable culprit place)
  (and %error-hook (funcall %error-hook variable culprit place))
  (%mend-terminal)
  (cond ((%is-standard-break break) (%report-and-break variable culprit place))
        (t (%announce variable)
           (%announce-culprit culprit place)
           (funcall break)))
  (%abandon variable culprit place))

(defun %report-and-break (variable culprit place)
  (or (and %conversing (%is-main-process)) (%uncaught variable culprit place))
  (%announce variable)
  ;; On a screen the report says the same, and more.
  (or (%shows-reports terminal-output) (%announce-culprit culprit place))
  (%report-error variable culprit place)
  (cond ((memq variable '(err:stack-overflow err:heap-exhausted err:deadlock)) (toplevel))
        (%reading (%discard-line) (%next-form))
        (t (%guided-break))))

(defun %announce (variable)
  (or (and (%shows-reports terminal-output) (0= (cursor terminal-output)))
      (terpri terminal-output))
  (princ "@@@ " terminal-output)
  (princ (%standard-message variable) terminal-output)
  (terpri terminal-output))

(defun %announce-culprit (culprit place)
  (princ (%as-reported culprit) terminal-output)
  (princ " -- " terminal-output)
  (princ (%as-reported place) terminal-output)
  (terpri terminal-output))

(defun %guided-break ()
  (or %breaking
      (%tell "This is a break loop: (toplevel) leaves it, and (frames) shows the variables."))
  (break))

(defvar attention-handler break "The function of no arguments that Ctrl-C calls.")

(defun %attention ()
  (%acknowledge-interrupt)
  (cond (%reading (%discard-line) (%next-form))
        ((not (%is-standard-break attention-handler)) (funcall attention-handler))
        (%conversing
         (%discard-line)
         (%report-interrupt "interrupted; (unbreak) resumes")
         (%guided-break))
        (t (%report-interrupt "interrupted")
           (%exit 130))))

;;; The standard handlers. The variables of the same names are in builtins/errors.cpp.

(defun err:argument-type (culprit (place (%caller)))
  "The standard handler for an argument of the wrong type."
  (%standard-handler 'err:argument-type culprit place))

(defun err:buffer-overflow (culprit (place (%caller)))
  "The standard handler for a token that is too long, which never happens."
  (%standard-handler 'err:buffer-overflow culprit place))

(defun err:catch (culprit (place (%caller)))
  "The standard handler for a throw with no catch."
  (%standard-handler 'err:catch culprit place))

(defun err:end-of-file (culprit (place (%caller)))
  "The standard handler for reading past the end of a stream."
  (%standard-handler 'err:end-of-file culprit place))

(defun err:floating-overflow (culprit (place (%caller)))
  "The standard handler for a flonum result that is infinite or not a number."
  (%standard-handler 'err:floating-overflow culprit place))

(defun err:function (culprit (place (%caller)))
  "The standard handler for calling what is not a function."
  (%standard-handler 'err:function culprit place))

(defun err:go (culprit (place (%caller)))
  "The standard handler for a go with no such label."
  (%standard-handler 'err:go culprit place))

(defun err:index (culprit (place (%caller)))
  "The standard handler for an index out of range."
  (%standard-handler 'err:index culprit place))

(defun err:io (culprit (place (%caller)))
  "The standard handler for a failed read or write."
  (%standard-handler 'err:io culprit place))

(defun err:number-of-arguments (culprit (place (%caller)))
  "The standard handler for too few or too many arguments."
  (%standard-handler 'err:number-of-arguments culprit place))

(defun err:open-close (culprit (place (%caller)))
  "The standard handler for a stream that cannot be opened or closed."
  (%standard-handler 'err:open-close culprit place))

(defun err:read (culprit (place (%caller)))
  "The standard handler for text that is not an object."
  (%standard-handler 'err:read culprit place))

(defun err:return (culprit (place (%caller)))
  "The standard handler for a return, exit or unbreak with nothing to leave."
  (%standard-handler 'err:return culprit place))

(defun err:unbound-variable (culprit (place (%caller)))
  "The standard handler for a variable with no value."
  (%standard-handler 'err:unbound-variable culprit place))

(defun err:undefined-function (culprit (place (%caller)))
  "The standard handler for a name with no definition."
  (%standard-handler 'err:undefined-function culprit place))

(defun err:variable (culprit (place (%caller)))
  "The standard handler for a variable that is not a symbol, which only programs signal."
  (%standard-handler 'err:variable culprit place))

(defun err:zero-division (culprit (place (%caller)))
  "The standard handler for division by zero."
  (%standard-handler 'err:zero-division culprit place))

(defun err:stack-overflow (culprit (place (%caller)))
  "The standard handler for a recursion deeper than --max-stack allows."
  (%standard-handler 'err:stack-overflow culprit place))

(defun err:heap-exhausted (culprit (place (%caller)))
  "The standard handler for more live data than --max-heap allows."
  (%standard-handler 'err:heap-exhausted culprit place))

(defun err:deadlock (culprit (place (%caller)))
  "The standard handler for a main process that waits when no process can run."
  (%standard-handler 'err:deadlock culprit place))

(defun err:process (culprit (place (%caller)))
  "The standard handler for a process that does not exist or is in the wrong state."
  (%standard-handler 'err:process culprit place))

(defun err:unsupported (culprit (place (%caller)))
  "The standard handler for a function of UtiLisp/C that Fuda lacks."
  (%standard-handler 'err:unsupported culprit place))
