;;; Every way to bracket a product, found by grafting the first factor onto each bracketing of
;;; the others: mapping functions and non-local variables. Six factors give the Catalan
;;; number 42.

;; The trees that have factor, which bracketings binds, at some depth on the left edge of tree.
(defun grafts (tree)
  (cons (list factor '* tree)
        (cond ((atom tree) ())
              (t (mapcar (grafts (car tree))
                         (function (lambda (left) (cons left (cdr tree)))))))))

(defun bracketings (factors)
  (let ((factor (car factors)))
    (cond ((null (cdr factors)) (list factor))
          (t (mapcan (bracketings (cdr factors)) (function grafts))))))

(setq rounds 40000)

(do ((i 0 (1+ i))
     (answer nil (bracketings '(a b c d e f))))
    ((= i rounds)
     (or (and (= (length answer) 42) (member '(((a * b) * c) * (d * (e * f))) answer))
         (abend))))
