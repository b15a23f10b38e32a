;;; Concurrent LISP's processes and regions. builtins/pailisp/processes.cpp has the questions about
;;; processes, and mail.

(export-to (fuda))

(define-syntax starteval
  "Starts a child process for each form, and returns the list of their names. The parent evaluates
each name, and the arguments if the form calls a procedure."
  (syntax-rules ()
    ((_ (name form) ...) (%start-children (list (cons name (%call-of form)) ...)))))

;;; A list of a procedure and its arguments.
(define-syntax %call-of
  (syntax-rules ()
    ((_ (head operand ...))
     (%if-keyword head (list (lambda () (head operand ...))) (list head operand ...)))
    ((_ form) (list (lambda () form)))))

(define (%start-children births)
  (let ((state (%state-for-child)))
    (apply %starteval
           (append-map (lambda (birth) (list (car birth) %run-child (cons state (cdr birth))))
                       births))))

(define (%state-for-child)
  (%with-handlers (%with-wind (%dynamic-state) #f) '()))

(define (%run-child state procedure . arguments)
  (%set-dynamic-state! state)
  (apply procedure arguments))

(define-syntax cr
  "Evaluates the forms in a critical region, where no other process is in one."
  (syntax-rules ()
    ((_ form ...) (dynamic-wind %take-region (lambda () (if #f #f) form ...) %leave-region))))

(define (%take-region)
  (%isolate)
  (when (null? (%enter-region)) (%regain)))

(define-syntax ccr
  "Waits until the condition holds, and evaluates the forms in the same critical region."
  (syntax-rules ()
    ((_ condition form ...)
     (cr (%wait-until (lambda () condition) (%condition-record condition (condition))) form ...))))

(define (%wait-until holds? record)
  (%begin-test)
  (cond ((holds?) (%pass-test record))
        (else (%await record)
              (%wait-until holds? record)))
  (if #f #f))

;;; The kernel tells by the names in a condition when to test it again. Its record ends in #f unless
;;; each operator among the parts is really Fuda's, and not a program's own of that name.
(define-syntax %condition-record
  (syntax-rules (quote)
    ((_ condition ()) '(condition))
    ((_ condition ('datum . parts)) (%condition-record condition parts))
    ((_ condition ((operator operand ...) . parts))
     (%if-among (and or not recmail termp asonterm osonterm waitp asonwait osonwait self parent)
                operator
                (%condition-record condition (operand ... . parts))
                '(condition . #f)))
    ((_ condition (atom . parts)) (%condition-record condition parts))))

(define-syntax %if-among
  (syntax-rules ()
    ((_ (name ...) operator yes no)
     (let-syntax ((choose (syntax-rules (name ...) ((_ name a b) a) ... ((_ other a b) b))))
       (choose operator yes no)))))

(define (sleep seconds)
  "Lets other processes run, and gives up any critical region, for that many seconds."
  (unless (and (real? seconds) (>= seconds 0))
    (%expected 'sleep "a number of seconds that is not negative" seconds))
  (%sleep (inexact seconds))
  (if #f #f))

(define (terminate . value)
  "Leaves every dynamic-wind, and ends this process with the value. The main one ends the program."
  (%end-with value '()))

(define (term_free . value)
  "Like terminate, and then frees the process as free_pcb does."
  (%end-with value #t))

(define (%end-with optional-value frees)
  (%leave-process (list %terminate (and (pair? optional-value) (car optional-value)) frees)))

;;; Makes the call once the process is out of its constructs and its winds.
(define (%leave-process call)
  (%isolate)
  (let ((boundary (%boundary '())))
    (when boundary (%exit-branch (car boundary) (list %leave-process call))))
  (%leave-winds)
  (apply (car call) (cdr call)))

(define (processes)
  "Prints the tree of processes, each with its number and its state."
  (display (%data-for-pailisp (%process-tree))))
