;;; pcall by a thread for each branch but the first. The programs with `future` do not run.

(import (chezscheme))

(define (microseconds)
  (let ((now (current-time 'time-monotonic)))
    (+ (* (time-second now) 1000000) (quotient (time-nanosecond now) 1000))))

(define (finished value) value)

;; Returns a procedure that waits for the thunk's value.
(define (begun thunk)
  (let ((lock (make-mutex)) (done (make-condition)) (result '()))
    (fork-thread (lambda ()
                   (let ((value (thunk)))
                     (with-mutex lock
                       (set! result (list value))
                       (condition-signal done)))))
    (lambda ()
      (with-mutex lock
        (do () ((pair? result) (car result))
          (condition-wait done lock))))))

(define-syntax pcall
  (syntax-rules ()
    ((_ f a b) (let* ((second (begun (lambda () b))) (first a)) (f first (second))))
    ((_ f a b c)
     (let* ((second (begun (lambda () b))) (third (begun (lambda () c))) (first a))
       (f first (second) (third))))))

(define-syntax future
  (syntax-rules ()
    ((_ body) (error 'future "Chez Scheme has no futures"))))
