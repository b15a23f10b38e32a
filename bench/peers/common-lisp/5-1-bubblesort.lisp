;;; Bubble sort of fifty numbers in a vector: loops and indexing.

;; Carries the greatest of the elements up to end into that place. Nothing beyond the last
;; exchange is out of order, so its index is the end of the next pass.
(defun bubble (numbers end)
  (do ((j 0 (1+ j))
       (exchanged 0))
      ((= j end) exchanged)
    (let ((left (svref numbers j))
          (right (svref numbers (1+ j))))
      (when (> left right)
        (setf (svref numbers j) right)
        (setf (svref numbers (1+ j)) left)
        (setf exchanged j)))))

(defun bubblesort (items)
  (let ((numbers (coerce items 'simple-vector)))
    (do ((end (1- (length numbers)) (bubble numbers end)))
        ((= end 0) numbers))))

(defun counts-from-one-p (numbers)
  (do ((j 0 (1+ j)))
      ((or (= j 50) (not (= (svref numbers j) (1+ j))))
       (= j 50))))

(defparameter *shuffled*
  '(31 7 44 18 2 39 26 50 13 35 9 22 47 4 29 41 16 33 1 24 48 11 37 20 6
    43 28 15 46 3 34 21 40 10 27 49 14 32 5 23 45 17 38 8 30 42 12 25 36 19))
(defparameter *rounds* 11000)

(let ((answer (repeat *rounds* #'bubblesort *shuffled*)))
  (check (counts-from-one-p answer)))
