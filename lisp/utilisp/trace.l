;;; Tracing, which wraps the body of a definition in a call of %traced.

(defvar %trace-level 0 "The number of traced calls that are active.")

(defmacro trace names
  "Makes each named function or macro print its arguments on entry and its value on exit. Returns
the list of names."
  `(,(function %trace) t ',names))

(defmacro trace-when (condition . names)
  "Like trace, for the calls in which the form condition is true. It can use the parameters."
  `(,(function %trace) ',condition ',names))

(defmacro untrace names
  "Stops the tracing of the named functions, and returns the list of names."
  `(,(function %untrace) ',names))

(defun %trace (condition names)
  (dolist (name names names)
    (let ((definition (%with-tracing (%untraced (getd name)) name condition)))
      (cond (definition (putd name definition))
            (t (format "/s cannot be traced/n" name))))))

(defun %untrace (names)
  (dolist (name names names)
    (let ((definition (%untraced (getd name))))
      (or (equal definition (getd name)) (putd name definition)))))

;; nil for a definition that has no lambda expression.
(defun %with-tracing (definition name condition)
  (match definition
    (('lambda parameters . body)
     `(lambda ,parameters
        (,(function %traced) ',name ,condition (list . ,(mapcar parameters (function %variable-of)))
                             '(lambda () . ,body))))
    (('macro . expander)
     (let ((traced (%with-tracing expander name condition)))
       (and traced (cons 'macro traced))))))

(defun %variable-of (parameter)
  (cond ((consp parameter) (car parameter))
        (t parameter)))

(defun %untraced (definition)
  (match definition
    (('lambda parameters (operator name condition arguments ('quote ('lambda none . body))))
     (cond ((eq operator (function %traced)) `(lambda ,parameters . ,body))
           (t definition)))
    (('macro . expander) (cons 'macro (%untraced expander)))
    (other definition)))

(defun %traced (name is-shown arguments body)
  (cond (is-shown (let ((%trace-level (1+ %trace-level)))
                    (%trace-line "+" name arguments)
                    (%trace-line "-" name (funcall body))))
        (t (funcall body))))

;; The indentation starts again after ten levels.
(defun %trace-line (sign name value)
  (tab (* 2 (remainder (1- %trace-level) 10)))
  (format "/c/s#/s: /s/n" sign name %trace-level value)
  value)
