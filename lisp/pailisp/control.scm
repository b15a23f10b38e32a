;;; Calls, multiple values and continuations. vm/continuation.h says how the stack is captured.

(define (%check-procedure place object)
  (unless (procedure? object) (%expected place "a procedure" object)))

(export-to (scheme base))

(define apply
  (case-lambda
    "Calls the procedure with the arguments, of which the last is a list of further ones."
    ((procedure arguments) (apply procedure arguments))
    ((procedure argument . more) (apply procedure (%spread argument more)))))

(define (%spread first more)
  (if (null? more) first (cons first (%spread (car more) (cdr more)))))

(define (call-with-values producer consumer)
  "Calls producer with no arguments, and then consumer with its values."
  (let ((result (producer)))
    (if (%values? result) (apply consumer (%values->list result)) (consumer result))))

(define (call-with-current-continuation receiver)
  "Calls receiver with the continuation, a procedure that returns from this call again."
  (%capture
   (lambda (raw)
     (let ((state (%dynamic-state)))
       (define continuation
         (case-lambda
           ((value) (%continue-in state raw value))
           (results (%continue-in state raw (apply values results)))))
       (receiver continuation)))))

(define call/cc call-with-current-continuation)

(define (%continue-in state raw value)
  (unless (eq? state (%dynamic-state)) (%travel state))
  (%invoke raw value))

(export-to (fuda))

(define (call/ep receiver)
  "Like call/cc, but copies nothing. The continuation is good only until this call returns."
  (let ((tag (list (%dynamic-state))))
    (define escape
      (case-lambda
        ((value) (%escape-to tag value))
        (results (%escape-to tag (apply values results)))))
    (%escape-point tag receiver escape)))

(define call-with-escape-continuation call/ep)

;;; %escape finds this frame by its tag, a new list of the state to return to.
(define (%escape-point tag receiver argument)
  (let ((result (receiver argument)))
    (%set-dynamic-state! (car tag))
    result))

(define (%escape-to tag value)
  (when (and (not (eq? (%state-wind (car tag)) (%state-wind (%dynamic-state))))
             (%can-escape? %escape-point tag))
    (%travel (car tag)))
  (%escape %escape-point tag value)
  (error "an escape procedure was called after its extent, or from another process"))

(export-to (fuda) (srfi 8))

(define-syntax receive
  "Binds the formals to the values of the expression."
  (syntax-rules ()
    ((_ formals expression body more ...)
     (let-values ((formals expression)) body more ...))))
