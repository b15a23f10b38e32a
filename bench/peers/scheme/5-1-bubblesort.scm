;;; Bubble sort of fifty numbers in a vector: loops and indexing.

;; Carries the greatest of the elements up to end into that place. Nothing beyond the last
;; exchange is out of order, so its index is the end of the next pass.
(define (bubble numbers end)
  (do ((j 0 (+ j 1))
       (exchanged 0))
      ((= j end) exchanged)
    (let ((left (vector-ref numbers j))
          (right (vector-ref numbers (+ j 1))))
      (when (> left right)
        (vector-set! numbers j right)
        (vector-set! numbers (+ j 1) left)
        (set! exchanged j)))))

(define (bubblesort items)
  (let ((numbers (list->vector items)))
    (do ((end (- (vector-length numbers) 1) (bubble numbers end)))
        ((= end 0) numbers))))

(define (counts-from-one? numbers)
  (do ((j 0 (+ j 1)))
      ((or (= j 50) (not (= (vector-ref numbers j) (+ j 1))))
       (= j 50))))

(define shuffled
  '(31 7 44 18 2 39 26 50 13 35 9 22 47 4 29 41 16 33 1 24 48 11 37 20 6
    43 28 15 46 3 34 21 40 10 27 49 14 32 5 23 45 17 38 8 30 42 12 25 36 19))
(define rounds 11000)

(let ((answer (repeat rounds bubblesort shuffled)))
  (check (counts-from-one? answer)))
