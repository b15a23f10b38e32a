;;; Calls and multiple values.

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

(export-to (fuda) (srfi 8))

(define-syntax receive
  "Binds the formals to the values of the expression."
  (syntax-rules ()
    ((_ formals expression body more ...)
     (let-values ((formals expression)) body more ...))))
