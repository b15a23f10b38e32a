;;; Continuations and escapes, for both dialects. vm/continuation.h says how the stack is captured,
;;; and vm/parallel/exits.h what a boundary is.

(export-to (scheme base))

(define (call-with-current-continuation receiver)
  "Calls receiver with the continuation k, a procedure that returns from this call again. After the
call (k value k2), k2 is called with the result of k's work."
  (when (%forks-exist?)
    (%isolate)
    (%lift-branch '()))
  (let ((raw (%capture)))
    (define continuation
      (case-lambda
        ((value) (or (%invoke-if-near raw value) (%continue-across raw value '())))
        ((value then)
         (if (and (not (%awaits-values? raw)) (procedure? then))
             (%continue-across raw value (list then))
             (%continue-across raw (values value then) '())))
        (results (%continue-across raw (apply values results) '()))))
    (receiver continuation)))

(define call/cc call-with-current-continuation)

;;; UtiLisp's call/cc tells a later return from the first by the list around its value.
(define (%copied-continuation raw)
  (define (continuation value . then)
    (%continue-across raw (list value) then))
  continuation)

;;; The winds below the floor of a future's work are its creator's, and are neither left nor entered.
(define (%continue-across raw value then)
  (%isolate)
  (let ((way (%way-to raw)))
    (cond ((pair? way) (%exit-branch (car way) (list %continue-across raw value then)))
          (way (error "a continuation cannot enter a branch that has ended, or another process's"))
          (else (unless (eq? (%floor-of raw) (%floor-of))
                  (%travel (%floor-of))
                  (%set-dynamic-state! (%floor-of raw)))
                (%take-up-work raw then)
                (unless (eq? (%state-of raw) (%dynamic-state)) (%travel (%state-of raw)))
                (%invoke raw value)))))

;;; Leaves for the call, which is made outside the construct if that chooses this branch.
(define (%exit-branch state call)
  (%travel state)
  (%leave-branch call))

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
  (unless (and (eq? (%state-wind (car tag)) (%state-wind (%dynamic-state))) (not (%forks-exist?)))
    (let ((way (%way-out %escape-point tag)))
      (cond ((pair? way) (%exit-branch (car way) (list %escape-to tag value)))
            ((not way) (%travel (car tag))))))
  (%escape %escape-point tag value)
  (error "an escape procedure was called after its extent, or from another process"))

(define (call/pcc receiver)
  "Like call/cc, but if another process calls the continuation, it is this one that goes there."
  (call/cc (lambda (k) (receiver (%p-continuation k)))))

(define (call/pep receiver)
  "Is to call/pcc as call/ep is to call/cc."
  (call/ep (lambda (k) (receiver (%p-continuation k)))))

(define (%p-continuation k)
  (%isolate)
  (let ((task (%this-task)))
    (define (p-continuation . arguments)
      (%isolate)
      (if (%works-with? task) (apply k arguments) (%send-errand task (cons k arguments)))
      (if #f #f))
    p-continuation))

(define (%escape-for-utilisp receiver)
  (call/ep (lambda (k) (%call-utilisp receiver (list k)))))

(define (%p-receiver-for-utilisp receiver)
  (lambda (k) (%call-utilisp receiver (list (%p-continuation k)))))
