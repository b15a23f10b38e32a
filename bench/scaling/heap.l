;;; Churns while a list of size cells stays live in the heap.

(defun churn-beside (size rounds)
  (do ((n 0 (1+ n))
       (live nil (cons n live)))
      ((= n size)
       (churn rounds)
       (or (= (length live) size) (abend)))))
