;;; Parameters. Their values are in the dynamic state, so each process has its own.

(export-to (scheme base) (srfi 39))

(define make-parameter
  (case-lambda
    "A parameter with the value, which like each later one goes through the converter, if given."
    ((value) (%parameter-for (cons value values)))
    ((value converter) (%parameter-for (cons (converter value) converter)))))

;;; The key is a pair of the first value and the converter. Only the library can ask for it.
(define (%parameter-for key)
  (define parameter
    (case-lambda
      (() (let ((binding (assq key (%state-parameters (%dynamic-state)))))
            (if binding (cdr binding) (car key))))
      ((request)
       (if (eq? request %parameter-for)
           key
           (error "only parameterize can give a parameter a value:" request)))))
  parameter)

(define-syntax parameterize
  "Gives the parameters those values during the body."
  (syntax-rules ()
    ((_ ((parameter value) ...) body more ...)
     (%parameterize (list parameter ...) (list value ...) (lambda () body more ...)))))

(define (%parameterize parameters settings thunk)
  (let bind ((parameters parameters) (settings settings) (state (%dynamic-state)))
    (if (null? parameters)
        (%call-in-state state thunk)
        (bind (cdr parameters) (cdr settings)
              (%with-setting state (car parameters) (car settings))))))

(define (%with-setting state parameter value)
  (cond ((eq? parameter current-input-port) (%with-port state 0 value))
        ((eq? parameter current-output-port) (%with-port state 1 value))
        ((eq? parameter current-error-port) (%with-port state 2 value))
        ((%same-code? parameter (%parameter-for #f))
         (let ((key (parameter %parameter-for)))
           (%with-parameters state (cons (cons key ((cdr key) value))
                                         (%without-binding key (%state-parameters state))))))
        (else (%expected 'parameterize "a parameter" parameter))))

(define (%with-port state index port)
  (if (= index 0)
      (unless (input-port? port) (%expected 'parameterize "an input port" port))
      (unless (output-port? port) (%expected 'parameterize "an output port" port)))
  (%state-with state index port))

;;; Dropping the hidden binding keeps a look-up short, however deep a recursion parameterizes.
(define (%without-binding key bindings)
  (cond ((null? bindings) bindings)
        ((eq? key (caar bindings)) (cdr bindings))
        (else (cons (car bindings) (%without-binding key (cdr bindings))))))

(export-to (scheme base))

(define (current-input-port)
  "The parameter for the port that is read when none is given."
  (%current-port 0))

(define (current-output-port)
  "The parameter for the port that is written when none is given."
  (%current-port 1))

(define (current-error-port)
  "The parameter for the port that takes messages about errors."
  (%current-port 2))
