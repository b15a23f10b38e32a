;;; Two producers and a consumer share a buffer with room for three items. The children see the
;;; parent's bindings, and each ccr waits until its process can go on.

(defun put-item (item)
  (ccr (< (length buffer) capacity)
       (setq buffer (append buffer (list item)))
       (setq fullest (max fullest (length buffer)))))

(defun take-item ()
  (ccr buffer (pop buffer)))

(defun produce (from below)
  (do ((item from (1+ item)))
      ((= item below))
    (put-item item)))

(defun consume (count)
  (let ((sum 0))
    (dotimes (i count sum)
      (incr sum (take-item)))))

(let ((buffer nil) (capacity 3) (fullest 0))
  (starteval ('low (produce 0 50))
             ('high (produce 50 100))
             ('consumer (consume 100)))
  (ccr (asonterm (self)))
  (format "sum: /s/n" (procval 'consumer))
  (format "never above capacity: /s/n" (<= fullest capacity)))

; expect: sum: 4950
; expect: never above capacity: t
