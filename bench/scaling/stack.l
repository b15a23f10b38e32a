;;; Churns at the bottom of a recursion of size frames, each of which keeps one cell live.

(defun descend (depth cell rounds)
  (cond ((= depth 0) (churn rounds) 0)
        (t (+ (descend (1- depth) (ncons 1) rounds) (car cell)))))

(defun churn-beside (size rounds)
  (or (= (descend size (ncons 1) rounds) size) (abend)))
