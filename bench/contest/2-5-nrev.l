;;; Naive reverse of thirty elements, the traditional measure of a Prolog system: 496 calls.

(defun join (front back)
  (cond ((null front) back)
        (t (cons (car front) (join (cdr front) back)))))

(defun naive-reverse (items)
  (cond ((null items) ())
        (t (join (naive-reverse (cdr items)) (list (car items))))))

(defun numbers-from (start end increment)
  (cond ((= start end) (list end))
        (t (cons start (numbers-from (+ start increment) end increment)))))

(setq ascending (numbers-from 1 30 1))
(setq rounds 40000)

(do ((i 0 (1+ i))
     (answer nil (naive-reverse ascending)))
    ((= i rounds) (or (equal answer (numbers-from 30 1 -1)) (abend))))
