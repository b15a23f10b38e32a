;;; Handlers, error objects and guard. `raise`, `raise-continuable` and `error` are builtins that
;;; call the procedures here, so that the frame which calls one of them last is still there to be
;;; reported.

;;; An error object's fields: its message and irritants; for an error of the VM or a builtin, the
;;; details from %error-fields; the calls at its first raise; and whether it has been raised again.
(define %error-type '#(error 2))

(define (%make-error message irritants details)
  (%make-record %error-type message irritants details #f #f))

(define (%error-details condition)
  (and (error-object? condition) (%record-ref condition %error-type 2)))

(define (%note-raise condition)
  (when (error-object? condition)
    (if (%record-ref condition %error-type 3)
        (%record-set! condition %error-type 4 #t)
        (%record-set! condition %error-type 3 (%call-trace)))))

;;; #f while the stack itself shows where the condition comes from.
(define (%first-calls condition)
  (and (error-object? condition)
       (%record-ref condition %error-type 4)
       (%record-ref condition %error-type 3)))

(define (%error message irritants)
  (%raise (%make-error message irritants #f)))

;;; The VM calls this above a frame that has failed.
(define (%raise-fault variable culprit place)
  (let ((fields (%error-fields variable culprit place)))
    (%raise (%make-error (car fields) (cadr fields) (cddr fields)))))

(define (%raise condition)
  (%note-raise condition)
  (%call-handler condition)
  (%error "a handler returned from a raise that cannot continue:" (list condition)))

(define (%raise-continuable condition)
  (%note-raise condition)
  (let* ((state (%dynamic-state))
         (result (%call-handler condition)))
    (%set-dynamic-state! state)
    result))

;;; Leaves the state as the handler has it, with only the outer handlers.
(define (%call-handler condition)
  (when (and (%forks-exist?) (not (null? (%approach-handler '()))))
    (%fail-future (list %raise condition)))
  (let* ((state (%dynamic-state))
         (handlers (%state-handlers state)))
    (when (null? handlers) (%unhandled condition))
    (%set-dynamic-state! (%with-handlers state (cdr handlers)))
    ((car handlers) condition)))

(define (%unhandled condition)
  (%pailisp-uncaught (if (error-object? condition)
                         (cons (error-object-message condition) (error-object-irritants condition))
                         (list "uncaught exception:" condition))
                     (or (%error-details condition) '())
                     (or (%first-calls condition) '())))

(export-to (scheme base) (srfi 34))

(define (with-exception-handler handler thunk)
  "Calls thunk, and calls handler with whatever is raised meanwhile, at the place of the raise."
  (%check-procedure 'with-exception-handler handler)
  (%check-procedure 'with-exception-handler thunk)
  (let ((state (%dynamic-state)))
    (%call-in-state (%with-handlers state (cons handler (%state-handlers state))) thunk)))

(define-syntax guard
  "Takes what the body raises to the clauses, as in cond. If none applies, it is raised again."
  (syntax-rules ()
    ((_ (variable clause ...) body more ...)
     (%guard (lambda (variable) (%choose-clause clause ...)) (lambda () body more ...)))))

;;; A thunk for the rest of the first clause that applies, or #f.
(define-syntax %choose-clause
  (syntax-rules (else =>)
    ((_) #f)
    ((_ (else result more ...)) (lambda () result more ...))
    ((_ (test => receiver) clause ...)
     (let ((value test))
       (if value (lambda () (receiver value)) (%choose-clause clause ...))))
    ((_ (test) clause ...) (%choose-clause (test => values) clause ...))
    ((_ (test result ...) clause ...)
     (if test (lambda () result ...) (%choose-clause clause ...)))))

;;; The tests run in the guard's dynamic state, but on top of the stack. So nothing is copied, and
;;; a condition that no clause wants goes on from the very frame that raised it.
(define (%guard choose body)
  (let ((tag (list (%dynamic-state))))
    (define (handler condition)
      (let ((raising (%dynamic-state)))
        (%travel (%state-for-tests (car tag)))
        (let ((rest-of-clause (choose condition)))
          (when rest-of-clause (%escape-to tag rest-of-clause))
          (%travel raising)
          (%call-handler condition))))
    (define (run body)
      (let ((result (with-exception-handler handler body)))
        (lambda () result)))
    ((%escape-point tag run body))))

;;; A branch does not leave the winds that it shares with its siblings.
(define (%state-for-tests state)
  (let ((shared (and (%forks-exist?) (%state-wind (%branch-state)))))
    (if (> (%wind-depth shared) (%wind-depth (%state-wind state))) (%with-wind state shared) state)))

(export-to (scheme base))

(define (error-object? object)
  "Whether the object comes from error, or from an error of a built-in procedure."
  (%record? object %error-type))

(define (error-object-message error)
  "The message of an error object."
  (%record-ref error %error-type 0))

(define (error-object-irritants error)
  "The list of the objects that an error object's message is about."
  (%record-ref error %error-type 1))

(define (%is-fault? object variable)
  (let ((details (%error-details object)))
    (and details (eq? (car details) variable))))

(define (file-error? object)
  "Whether the object was raised because a file could not be opened or deleted."
  (%is-fault? object 'err:open-close))

(define (read-error? object)
  "Whether the object was raised because the text to be read was not a datum."
  (%is-fault? object 'err:read))

(export-to (fuda))

(define-syntax assert
  "The value of the expression, and an error if that is #f."
  (syntax-rules ()
    ((_ expression irritant ...)
     (or expression (error "assertion failed:" 'expression irritant ...)))))
