;;; Takeuchi's function on lists that count down. A list stands for its first element, and
;;; one is subtracted by copying the rest.

(define (predecessor countdown)
  (list-copy (cdr countdown)))

(define (list-tarai x y z)
  (if (> (car x) (car y))
      (list-tarai (list-tarai (predecessor x) y z)
                  (list-tarai (predecessor y) z x)
                  (list-tarai (predecessor z) x y))
      y))

(define nine '(9 8 7 6 5 4 3 2 1 0))
(define rounds 600)

(let ((answer (repeat rounds list-tarai nine '(5 4 3 2 1 0) '(1 0))))
  (check (equal? answer nine)))
