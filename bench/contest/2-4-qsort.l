;;; Quicksort of a list of fifty numbers, without side effects.

;; A pair of lists: the items below the pivot, and the others.
(defun split (items pivot)
  (cond ((null items) (cons () ()))
        (t (let ((item (car items))
                 (parts (split (cdr items) pivot)))
             (cond ((lessp item pivot) (cons (cons item (car parts)) (cdr parts)))
                   (t (cons (car parts) (cons item (cdr parts)))))))))

;; The items in order, followed by tail.
(defun quicksort (items tail)
  (cond ((null items) tail)
        (t (lets ((pivot (car items))
                  (parts (split (cdr items) pivot)))
             (quicksort (car parts) (cons pivot (quicksort (cdr parts) tail)))))))

(defun one-to (n)
  (do ((k n (1- k))
       (numbers () (cons k numbers)))
      ((= k 0) numbers)))

(setq shuffled
  '(20 29 50 46 19 9 21 49 26 43 12 28 30 17 22 16 2 40 5 47 39 38 18 42 45
    33 24 3 7 34 44 32 4 27 10 41 25 23 36 31 37 13 48 6 14 15 35 11 8 1))
(setq rounds 24000)

(do ((i 0 (1+ i))
     (answer nil (quicksort shuffled ())))
    ((= i rounds) (or (equal answer (one-to 50)) (abend))))
