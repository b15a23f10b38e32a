;;; What the programs need from Guile under the names that they share with Chez Scheme.

(use-modules ((srfi srfi-1) #:select (append-map!)))

(define property-lists (make-hash-table))

(define (getprop symbol key default)
  (let ((entry (assq key (hashq-ref property-lists symbol '()))))
    (if entry (cdr entry) default)))

(define (putprop symbol key value)
  (hashq-set! property-lists symbol (assq-set! (hashq-ref property-lists symbol '()) key value)))

(define (clear-properties! symbol)
  (hashq-remove! property-lists symbol))
