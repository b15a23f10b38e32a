;;; The parallel constructs. vm/compile/pailisp/forks.cpp has %fork, and lisp/utilisp/parallel.l what
;;; runs when one is split.

(export-to (fuda))

(define-syntax pcall
  "Evaluates the operands in parallel, then the operator, and calls that with their values."
  (syntax-rules ()
    ((_ operator operand more ...) (%fork call operator operand more ...))
    ((_ operator) (operator))))

(define-syntax pbegin
  "Evaluates the expressions in parallel, and gives the last one's value."
  (syntax-rules ()
    ((_ expression more ...) (%fork begin expression more ...))
    ((_) (if #f #f))))

(define-syntax par
  "Evaluates the expressions in parallel, for their effects."
  (syntax-rules ()
    ((_ expression ...) (begin (pbegin expression ...) (if #f #f)))))

(define-syntax plet
  "As let, but evaluates the initial values in parallel, and then the expressions of the body."
  (syntax-rules ()
    ((_ ((variable value) ...) body more ...)
     (pcall (lambda (variable ...) (%parallel-body body more ...)) value ...))))

(define-syntax pletrec
  "As plet, with the scope of letrec."
  (syntax-rules ()
    ((_ ((variable value) ...) body more ...)
     (let ()
       (define-values (variable ...) (pcall values value ...))
       (let () (%parallel-body body more ...))))))

(define-syntax %parallel-body
  (syntax-rules (define define-values define-syntax define-record-type)
    ((_ last) last)
    ((_ (define . parts) more ...) (begin (define . parts) (%parallel-body more ...)))
    ((_ (define-values . parts) more ...) (begin (define-values . parts) (%parallel-body more ...)))
    ((_ (define-syntax . parts) more ...) (begin (define-syntax . parts) (%parallel-body more ...)))
    ((_ (define-record-type . parts) more ...)
     (begin (define-record-type . parts) (%parallel-body more ...)))
    ((_ expression ...) (pbegin expression ...))))

(define-syntax pif
  "Evaluates all three in parallel, and kills the one that the test rules out."
  (syntax-rules ()
    ((_ test consequent alternative) (%fork choice test consequent alternative))
    ((_ test consequent) (pif test consequent (if #f #f)))))

(define-syntax pcond
  "As cond, but evaluates the tests in parallel. The leftmost true one wins."
  (syntax-rules ()
    ((_ clause more ...)
     (let ((chosen (%fork leftmost (%choose-clause clause) (%choose-clause more) ...)))
       (if chosen (chosen))))))

(define-syntax pcond#
  "As pcond, but starts the clauses' expressions as well."
  (syntax-rules (else =>)
    ((_ (test => receiver) clause ...)
     ((%fork leftmost
             (%choose-clause (test => receiver))
             (let ((value (pcond# clause ...))) (lambda () value)))))
    ((_ (else result more ...)) (begin result more ...))
    ((_ (test) clause ...) (%fork leftmost test (pcond# clause ...)))
    ((_ (test result ...) clause ...) (pif test (begin result ...) (pcond# clause ...)))
    ((_) (if #f #f))))

(define-syntax par-and
  "As and, but in parallel: the first #f to arrive kills the other expressions."
  (syntax-rules ()
    ((_ expression more ...) (%fork every expression more ...))
    ((_) #t)))

(define-syntax par-or
  "As or, but in parallel: the first true value to arrive kills the other expressions."
  (syntax-rules ()
    ((_ expression more ...) (%fork any expression more ...))
    ((_) #f)))

(define-syntax stealable
  "As an operand of a call, lets the expression be evaluated in parallel with the other operands."
  (syntax-rules ()
    ((_ expression) (%fork stealable expression))))

(define (pmapcar procedure first . others)
  "As map, but makes the calls in parallel."
  (%check-procedure 'pmapcar procedure)
  (let ((items (list->vector (if (null? others) first (apply map list first others))))
        (call (if (null? others) procedure (lambda (arguments) (apply procedure arguments)))))
    (let each ((start 0) (end (vector-length items)))
      (case (- end start)
        ((0) #f)
        ((1) (vector-set! items start (call (vector-ref items start))))
        (else (let ((middle (quotient (+ start end) 2)))
                (pbegin (each start middle) (each middle end))))))
    (vector->list items)))

(define-syntax future
  "Returns at once. The result stands for the expression's value, and whatever needs that waits."
  (syntax-rules ()
    ((_ expression) (%fork future expression))))

(define-syntax pdelay
  "As delay, but another process may begin the expression before the promise is forced."
  (syntax-rules ()
    ((_ expression) (%promise-of (%fork promise expression)))))

(define (%promise-of future)
  (delay (touch future)))

(define (touch object)
  "Waits for the value of a future, and returns it. Any other object is its own value."
  (if (null? (%is-future object)) object (%touch object)))

(define-syntax spawn
  "Starts a child process that evaluates the expressions and outlives this one. Gives its number."
  (syntax-rules ()
    ((_ expression more ...)
     (%spawn %run-child (list (%state-for-child) (lambda () expression more ...))))))

(define-syntax fork
  "As spawn, but the child uses this process's number and mailbox."
  (syntax-rules ()
    ((_ expression more ...)
     (begin (%start-fork %run-child (list (%state-for-child) (lambda () expression more ...)))
            (if #f #f)))))

(define (quit)
  "As terminate, but leaves a future without a value."
  (%leave-process (list %quit #f '())))

(define (suspend)
  "Stops this process until another calls one of its P-continuations."
  (%wait (%data-for-utilisp "suspended"))
  (suspend))

(define-syntax exlambda
  "As lambda, but only one process or branch at a time is inside the procedure."
  (syntax-rules ()
    ((_ formals body more ...) (%exclusive (lambda formals body more ...)))))

(define (%exclusive procedure)
  (let* ((lock (%make-exclusion))
         (enter (lambda () (%enter-exlambda lock)))
         (leave (lambda () (%leave-exlambda lock))))
    (define (exclusive . arguments)
      (dynamic-wind enter (lambda () (apply procedure arguments)) leave))
    exclusive))
