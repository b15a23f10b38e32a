;;; Runs a program in sequence, and counts what it would do with a worker for every branch and
;;; future. A step is one primitive operation. It prints the answer's digest, all the steps (the
;;; work), and those of the longest chain that must go in order (the span).

(import (except (scheme base) + - = < > cons car cdr null?)
        (prefix (only (scheme base) + - = < > cons car cdr null?) plain:)
        (scheme write))

;; The length of the longest chain that leads to this point.
(define steps 0)
;; The steps that have been made, less `steps`.
(define overlap 0)

(define (move-to! other-steps)
  (set! overlap (plain:+ overlap (plain:- steps other-steps)))
  (set! steps other-steps))

;; A future is a vector of its value and of the chain at its end. The programs have no other vectors.
(define (touch value)
  (cond ((vector? value)
         (when (plain:< steps (vector-ref value 1)) (move-to! (vector-ref value 1)))
         (touch (vector-ref value 0)))
        (else value)))

(define-syntax future
  (syntax-rules ()
    ((_ body)
     (let* ((first-step steps) (value body) (result (vector value steps)))
       (move-to! first-step)
       result))))

(define-syntax pcall
  (syntax-rules ()
    ((_ f a b) (let* ((x (future a)) (y b)) (f (touch x) y)))
    ((_ f a b c) (let* ((x (future a)) (y (future b)) (z c)) (f (touch x) (touch y) z)))))

(define-syntax needed
  (syntax-rules ()
    ((_ x) (if (vector? x) (touch x) x))))

(define-syntax define-step
  (syntax-rules ()
    ((_ (name x ...) primitive wait)
     (define (name x ...)
       (let ((x (wait x)) ...)
         (set! steps (plain:+ steps 1))
         (primitive x ...))))))

(define-step (+ x y) plain:+ needed)
(define-step (- x y) plain:- needed)
(define-step (= x y) plain:= needed)
(define-step (< x y) plain:< needed)
(define-step (> x y) plain:> needed)
(define-step (cons x y) plain:cons begin)
(define-step (car x) plain:car needed)
(define-step (cdr x) plain:cdr needed)
(define-step (null? x) plain:null? needed)

(define (report procedure size)
  (let ((arguments (input size)))
    (set! steps 0)
    (let* ((answer (touch (apply procedure arguments)))
           (counts (list (plain:+ steps overlap) steps)))
      (write (digest answer))
      (for-each (lambda (count) (write-char #\space) (write count)) counts)
      (newline))))
