;;; Promises. One holds a pair: #t and its value, or #f and a thunk that gives another promise. The
;;; promises of a chain of delay-force come to share that pair, so forcing takes constant space.

(define %promise-type '#(promise 0))

(define (%promise is-done content)
  (%make-record %promise-type (cons is-done content)))

(define (%promise-box promise)
  (%record-ref promise %promise-type 0))

(export-to (scheme lazy))

(define-syntax delay-force
  "A promise to force the promise that the expression gives, as a tail call."
  (syntax-rules ()
    ((_ expression) (%promise #f (lambda () expression)))))

(define-syntax delay
  "A promise to evaluate the expression when it is first forced."
  (syntax-rules ()
    ((_ expression) (delay-force (%promise #t expression)))))

(define (make-promise object)
  "The object if it is a promise, and otherwise a promise whose value it is."
  (if (promise? object) object (%promise #t object)))

(define (promise? object)
  "Whether the object is a promise."
  (%record? object %promise-type))

(define (force promise)
  "The value of a promise, which is worked out only once. Any other object is its own value."
  (cond ((not (promise? promise)) promise)
        ((car (%promise-box promise)) (cdr (%promise-box promise)))
        (else (%adopt promise ((cdr (%promise-box promise))))
              (force promise))))

;;; The thunk may have forced the promise itself, and then the first value stays.
(define (%adopt promise next)
  (unless (promise? next) (%expected 'delay-force "a promise" next))
  (let ((box (%promise-box promise)))
    (unless (car box)
      (set-cdr! box (cdr (%promise-box next)))
      (set-car! box (car (%promise-box next)))
      (%record-set! next %promise-type 0 box))))
