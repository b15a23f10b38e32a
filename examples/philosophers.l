;;; The dining philosophers. Each takes both forks in one critical region, so nobody ever holds one
;;; fork while waiting for the other, and there can be no deadlock.

(defun set-forks (left right holder)
  (vset forks left holder)
  (vset forks right holder))

(defun dine (left right meals)
  (let ((eaten 0))
    (dotimes (meal meals eaten)
      (ccr (not (or (vref forks left) (vref forks right)))
           (set-forks left right (self)))
      (sleep 0.001)
      ;; A meal counts only if no neighbour has taken a fork in the meantime.
      (and (eq (vref forks left) (self))
           (eq (vref forks right) (self))
           (incr eaten 1))
      (cr (set-forks left right nil)))))

(lets ((names '(kant hume mill locke plato))
       (seats (length names))
       (forks (vector seats nil)))
  (dotimes (seat seats)
    (starteval ((nth seat names) (dine seat (remainder (1+ seat) seats) 10))))
  (ccr (asonterm (self)))
  (dolist (name names)
    (format "/s ate /s meals/n" name (procval name))))

; expect: kant ate 10 meals
; expect: hume ate 10 meals
; expect: mill ate 10 meals
; expect: locke ate 10 meals
; expect: plato ate 10 meals
