;;; pcall by Guile's futures. They are not transparent, so the programs with `future` do not run.

(use-modules (ice-9 futures))

(define (microseconds) (quotient (* (get-internal-real-time) 1000000) internal-time-units-per-second))
(define (finished value) value)

(define-syntax pcall
  (syntax-rules ()
    ((_ f a b) (let* ((second (future b)) (first a)) (f first (touch second))))
    ((_ f a b c)
     (let* ((second (future b)) (third (future c)) (first a))
       (f first (touch second) (touch third))))))
