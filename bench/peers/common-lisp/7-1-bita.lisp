;;; Every way to bracket a product, found by splitting it at each place: nested mapping
;;; functions whose lambda expressions have free variables. Six factors give the Catalan
;;; number 42.

(defun products (lefts rights)
  (mapcan (lambda (left)
            (mapcar (lambda (right) (list left '* right)) rights))
          lefts))

;; The bracketings whose left operand has at least the factors in front.
(defun splits (front back)
  (if (null back)
      '()
      (nconc (products (bracketings front) (bracketings back))
             (splits (append front (list (car back))) (cdr back)))))

(defun bracketings (factors)
  (if (null (cdr factors))
      (list (car factors))
      (splits (list (car factors)) (cdr factors))))

(defparameter *rounds* 8000)

(let ((answer (repeat *rounds* #'bracketings '(a b c d e f))))
  (check (and (= (length answer) 42)
              (member '((a * b) * ((c * d) * (e * f))) answer :test #'equal))))
