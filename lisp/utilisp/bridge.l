;;; Calls between UtiLisp and Scheme, and the errors that cross. lisp/pailisp/bridge.scm is the
;;; other half.

(defun pailisp (name)
  "The value of a variable of Scheme's top level. A procedure is for funcall, apply or putd."
  (or (symbolp name) (%fail 'err:argument-type name "expected a symbol, got {}"))
  (pailisp-eval name))

(defun pailisp-eval (form)
  "The value of the form at Scheme's top level."
  (%call-pailisp (%scheme '%evaluate-for-utilisp) (list form)))

(defun %is-pailisp-file (file)
  (and (stringp file)
       (or (string-match "*.scm" file) (string-match "*.ss" file) (string-match "*.sld" file))))

(defun %load-pailisp (file)
  (%call-pailisp (%scheme 'load) (list file))
  nil)

;;; A continuation that is captured during the call reaches down to this frame.
(defun %call-pailisp (procedure arguments)
  (let ((mark (list (pailisp-boolean nil)))
        (state (%dynamic-state)))
    (unwind-protect (prog1 (funcall (%scheme '%enter-pailisp) procedure arguments mark)
                      (funcall (%scheme '%travel) state))
      (funcall (%scheme '%leave-pailisp) mark))))

(defun %call-utilisp (function arguments)
  (apply function arguments))

;;; Scheme's library sees only the names that start with %.
(defalias %sleep sleep)

;;; An error that has reached one of UtiLisp's standard handlers goes to Scheme, if that has
;;; handlers or the prompt. The state is nil unless Scheme has started.
(defun %offer-to-pailisp (variable culprit place)
  (and (or (and (%dynamic-state) (funcall (%scheme '%state-handlers) (%dynamic-state)))
           (and %conversing
                (eq toplevel (function %pailisp-converse))
                (eq (%handler-in variable) variable)))
       (funcall (%scheme '%raise-fault) variable culprit place)))

(defvar err:raise nil
  "If not nil, the function that gets (message irritant...) and nil for an uncaught Scheme raise.")

;;; The other way round: a condition that no handler of Scheme takes goes to a handler that a
;;; UtiLisp program has set. If that returns, the condition is uncaught.
(defun %pailisp-uncaught (parts details calls)
  (match details
    ((variable culprit place . rest)
     (or (eq (%handler-in variable) variable)
         (funcall (%handler-in variable) (%data-for-utilisp culprit) place)))
    (other (and err:raise (funcall err:raise (%data-for-utilisp parts) nil))))
  (%report-condition parts details calls)
  (and (or %conversing (not (%is-main-process)))
       (funcall (%scheme '%leave-process) (list (function %pailisp-abandon))))
  (%pailisp-abandon))
