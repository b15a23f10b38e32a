;;; Slow reverse: reversal and concatenation, each defined by the other. Calls and short lists.

(define (slow-reverse items)
  (if (null? items)
      '()
      (slow-append (slow-reverse (cdr items)) (list (car items)))))

(define (final-item items)
  (car (slow-reverse items)))

(define (all-but-final items)
  (slow-reverse (cdr (slow-reverse items))))

(define (slow-append front back)
  (if (null? front)
      back
      (slow-append (all-but-final front) (cons (final-item front) back))))

(define rounds 9000)

(let ((answer (repeat rounds slow-reverse '(a b c d e f))))
  (check (equal? answer '(f e d c b a))))
