;;; Slow reverse: reversal and concatenation, each defined by the other. Calls and short lists.

(defun slow-reverse (items)
  (cond ((null items) ())
        (t (slow-append (slow-reverse (cdr items)) (list (car items))))))

(defun final-item (items)
  (car (slow-reverse items)))

(defun all-but-final (items)
  (slow-reverse (cdr (slow-reverse items))))

(defun slow-append (front back)
  (cond ((null front) back)
        (t (slow-append (all-but-final front) (cons (final-item front) back)))))

(setq rounds 9000)

(do ((i 0 (1+ i))
     (answer nil (slow-reverse '(a b c d e f))))
    ((= i rounds) (or (equal answer '(f e d c b a)) (abend))))
