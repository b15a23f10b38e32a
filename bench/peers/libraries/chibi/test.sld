;;; As much of a test library as chibi's r7rs-tests.scm uses. It prints each failure, and the total
;;; when the outermost group ends.

(define-library (chibi test)
  (export test test-assert test-error test-values test-begin test-end)
  (import (scheme base) (scheme complex) (scheme inexact) (scheme write))
  (begin
    (define depth 0)
    (define checks 0)
    (define passes 0)

    (define (test-begin . name)
      (set! depth (+ depth 1)))

    (define (test-end . name)
      (set! depth (- depth 1))
      (when (= depth 0)
        (for-each display (list passes " out of " checks " passed\n"))))

    ;; The suite writes inexact results with fewer digits than they have.
    (define (close? expected actual)
      (and (number? expected) (inexact? expected) (finite? expected)
           (number? actual) (inexact? actual)
           (<= (magnitude (- expected actual)) (* 1e-6 (max 1 (magnitude expected))))))

    (define (same? expected actual)
      (or (equal? expected actual) (close? expected actual)))

    ;; (value x) or (raised x).
    (define (outcome thunk)
      (guard (condition (else (list 'raised condition)))
        (list 'value (thunk))))

    (define (record form expected actual is-right)
      (set! checks (+ checks 1))
      (cond (is-right (set! passes (+ passes 1)))
            (else (write form)
                  (display " [FAIL]\n    expected ")
                  (write expected)
                  (display " but got ")
                  (write actual)
                  (newline))))

    (define (check form expected thunk)
      (let ((actual (outcome thunk)))
        (record form expected actual
                (and (eq? (car actual) 'value) (same? expected (cadr actual))))))

    (define-syntax test
      (syntax-rules ()
        ((_ name expected form) (test expected form))
        ((_ expected form) (check 'form expected (lambda () form)))))

    (define-syntax test-assert
      (syntax-rules ()
        ((_ name form) (test-assert form))
        ((_ form) (test #t (and form #t)))))

    (define-syntax test-values
      (syntax-rules ()
        ((_ expected form)
         (test (call-with-values (lambda () expected) list)
               (call-with-values (lambda () form) list)))))

    (define-syntax test-error
      (syntax-rules ()
        ((_ form)
         (let ((actual (outcome (lambda () form))))
           (record 'form 'an-error actual (eq? (car actual) 'raised))))))))
