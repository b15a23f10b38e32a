;;; Every way to bracket a product, found by splitting it at each place: nested mapping
;;; functions whose lambda expressions have free variables. Six factors give the Catalan
;;; number 42.

(defun products (lefts rights)
  (mapcan lefts
          (function (lambda (left)
                      (mapcar rights (function (lambda (right) (list left '* right))))))))

;; The bracketings whose left operand has at least the factors in front.
(defun splits (front back)
  (cond ((null back) ())
        (t (nconc (products (bracketings front) (bracketings back))
                  (splits (append front (list (car back))) (cdr back))))))

(defun bracketings (factors)
  (cond ((null (cdr factors)) (list (car factors)))
        (t (splits (list (car factors)) (cdr factors)))))

(setq rounds 8000)

(do ((i 0 (1+ i))
     (answer nil (bracketings '(a b c d e f))))
    ((= i rounds)
     (or (and (= (length answer) 42) (member '((a * b) * ((c * d) * (e * f))) answer))
         (abend))))
