;;; The dynamic state of a process, and dynamic-wind.
;;;
;;; A state is never altered, so a continuation or a child process keeps one by pointing at it. It
;;; is the empty list at first, and later a vector: the three current ports (#f for the standard
;;; one), the innermost wind, the list of handlers, and an association list of parameters' values.

(define (%filled state)
  (if (null? state) '#(#f #f #f #f () ()) state))

(define (%state-wind state) (vector-ref (%filled state) 3))
(define (%state-handlers state) (vector-ref (%filled state) 4))
(define (%state-parameters state) (vector-ref (%filled state) 5))

(define (%state-with state index value)
  (let ((copy (vector-copy (%filled state))))
    (vector-set! copy index value)
    copy))

(define (%with-wind state wind) (%state-with state 3 wind))
(define (%with-handlers state handlers) (%state-with state 4 handlers))
(define (%with-parameters state parameters) (%state-with state 5 parameters))

;;; The inner state has the same wind as the present one.
(define (%call-in-state inner thunk)
  (let ((outer (%dynamic-state)))
    (%set-dynamic-state! inner)
    (let ((result (thunk)))
      (%set-dynamic-state! outer)
      result)))

;;; A wind is a call of dynamic-wind, and #f is none. Its two thunks run in the state around it.
(define (%make-wind before after state)
  (vector before after state (+ (%wind-depth (%state-wind state)) 1)))

(define (%wind-before wind) (vector-ref wind 0))
(define (%wind-after wind) (vector-ref wind 1))
(define (%wind-state wind) (vector-ref wind 2))
(define (%wind-depth wind) (if wind (vector-ref wind 3) 0))
(define (%wind-outer wind) (%state-wind (%wind-state wind)))

(define (%is-within? state wind)
  (let outwards ((here (%state-wind state)))
    (if (> (%wind-depth here) (%wind-depth wind))
        (outwards (%wind-outer here))
        (eq? here wind))))

;;; Makes target the state, leaving and entering the winds on the way.
(define (%travel target)
  (%rewind (%state-wind (%dynamic-state)) (%state-wind target) '())
  (%set-dynamic-state! target))

(define (%rewind here there to-enter)
  (cond ((eq? here there)
         (do ((winds to-enter (cdr winds))) ((null? winds))
           (%set-dynamic-state! (%wind-state (car winds)))
           (%shielded-enter (car winds))))
        ((> (%wind-depth here) (%wind-depth there))
         (%shielded-leave here)
         (%rewind (%wind-outer here) there to-enter))
        (else (%rewind here (%wind-outer there) (cons there to-enter)))))

;;; A kill waits while a function whose name starts like these is active, so a wind is either entered
;;; or not, and its thunks run to their ends.
(define (%shielded-enter wind)
  ((%wind-before wind))
  (%set-dynamic-state! (%with-wind (%wind-state wind) wind)))

(define (%shielded-leave wind)
  (%set-dynamic-state! (%wind-state wind))
  ((%wind-after wind))
  #f)

;;; Leaves every wind of this process's own.
(define (%leave-winds)
  (%isolate)
  (%travel (%floor-of)))

(export-to (scheme base))

(define (dynamic-wind before thunk after)
  "Calls thunk. Calls before whenever control enters that call, and after whenever it leaves."
  (%check-procedure 'dynamic-wind thunk)
  (%check-procedure 'dynamic-wind after)
  (let ((wind (%make-wind before after (%dynamic-state))))
    (%shielded-enter wind)
    (let ((result (thunk)))
      (%shielded-leave wind)
      result)))

(export-to (scheme process-context))

(define (exit . status)
  "Leaves every dynamic-wind, and ends the program. The status is an integer, #t (0) or #f (1)."
  (%leave-winds)
  (apply emergency-exit status))
