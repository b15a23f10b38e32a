;;; Every way to bracket a product, found by grafting the first factor onto each bracketing of
;;; the others: mapping functions and closures. Six factors give the Catalan number 42.

;; The trees that have factor at some depth on the left edge of tree.
(defun grafts (factor tree)
  (cons (list factor '* tree)
        (if (atom tree)
            '()
            (mapcar (lambda (left) (cons left (cdr tree)))
                    (grafts factor (car tree))))))

(defun bracketings (factors)
  (let ((factor (car factors)))
    (if (null (cdr factors))
        (list factor)
        (mapcan (lambda (tree) (grafts factor tree))
                (bracketings (cdr factors))))))

(defparameter *rounds* 40000)

(let ((answer (repeat *rounds* #'bracketings '(a b c d e f))))
  (check (and (= (length answer) 42)
              (member '(((a * b) * c) * (d * (e * f))) answer :test #'equal))))
