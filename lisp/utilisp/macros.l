;;; Expanding a macro call, and the macros that only put properties.

(defmacro macro-expand (name . arguments)
  "The expansion of the macro call (name . arguments), made once and not evaluated."
  `(,(function %macro-expand) ',name ',arguments))

(defalias exm macro-expand)

(defun %macro-expand (name arguments)
  (or (and (symbolp name) (%is-macro (getd name)))
      (%fail 'err:argument-type name "expected the name of a macro, got {}"))
  (funcall (cdr (getd name)) arguments))

(defun %is-macro (definition)
  (and (consp definition) (eq (car definition) 'macro)))

(defun %is-lambda (definition)
  (and (consp definition) (eq (car definition) 'lambda)))

(defmacro defprop (symbol value name)
  "Gives symbol the property name with that value, and returns the value. Evaluates nothing."
  `(putprop ',symbol ',value ',name))

(defmacro defnprop (symbol function name)
  "Like defprop, for a value that is a function."
  `(putprop ',symbol (function ,function) ',name))

(defmacro defconst (variable value)
  "Assigns the value to the variable and to its property constant, and returns it."
  `(putprop ',variable (setq ,variable ,value) 'constant))
