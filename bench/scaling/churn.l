;;; Short-lived allocation: each round makes a list of a hundred cells and drops it.

(defun hundred-cells ()
  (do ((n 0 (1+ n))
       (cells nil (cons n cells)))
      ((= n 100) cells)))

(defun churn (rounds)
  (do ((i 0 (1+ i)))
      ((= i rounds))
    (or (= (car (hundred-cells)) 99) (abend))))
