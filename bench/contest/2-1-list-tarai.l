;;; Takeuchi's function on lists that count down. A list stands for its first element, and
;;; one is subtracted by copying the rest.

(defun predecessor (countdown)
  (copy (cdr countdown)))

(defun list-tarai (x y z)
  (cond ((greaterp (car x) (car y))
         (list-tarai (list-tarai (predecessor x) y z)
                     (list-tarai (predecessor y) z x)
                     (list-tarai (predecessor z) x y)))
        (t y)))

(setq nine '(9 8 7 6 5 4 3 2 1 0))
(setq rounds 600)

(do ((i 0 (1+ i))
     (answer nil (list-tarai nine '(5 4 3 2 1 0) '(1 0))))
    ((= i rounds) (or (equal answer nine) (abend))))
