;;; What the programs need from Chez Scheme under the names that they share with Guile.

(import (chezscheme))

(define (append-map! procedure items)
  (if (null? items)
      '()
      (append! (procedure (car items)) (append-map! procedure (cdr items)))))

(define (clear-properties! symbol)
  (do ((properties (property-list symbol) (cddr properties)))
      ((null? properties))
    (remprop symbol (car properties))))
