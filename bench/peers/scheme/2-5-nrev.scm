;;; Naive reverse of thirty elements, the traditional measure of a Prolog system: 496 calls.

(define (join front back)
  (if (null? front)
      back
      (cons (car front) (join (cdr front) back))))

(define (naive-reverse items)
  (if (null? items)
      '()
      (join (naive-reverse (cdr items)) (list (car items)))))

(define (numbers-from start end increment)
  (if (= start end)
      (list end)
      (cons start (numbers-from (+ start increment) end increment))))

(define ascending (numbers-from 1 30 1))
(define rounds 40000)

(let ((answer (repeat rounds naive-reverse ascending)))
  (check (equal? answer (numbers-from 30 1 -1))))
