;;; Symbolic differentiation with simplification. An expression is an integer, a symbol,
;;; (+ u v), (* u v), (power u n), (exp u), (sin u) or (cos u).

;;; Constructors, which fold constants and keep them on the left.

(defun scaled-p (u)
  (and (consp u) (eq (car u) '*) (numberp (cadr u))))

(defun make-sum (u v)
  (cond ((and (numberp u) (numberp v)) (+ u v))
        ((numberp v) (make-sum v u))
        ((eql u 0) v)
        ((equal u v) (make-product 2 u))
        (t (list '+ u v))))

(defun make-product (u v)
  (cond ((and (numberp u) (numberp v)) (* u v))
        ((numberp v) (make-product v u))
        ((eql u 0) 0)
        ((eql u 1) v)
        ((and (numberp u) (scaled-p v)) (make-product (* u (cadr v)) (caddr v)))
        (t (list '* u v))))

(defun make-power (u n)
  (cond ((= n 0) 1)
        ((= n 1) u)
        (t (list 'power u n))))

;;; Derivatives.

;; The derivative of a function of one expression with respect to that expression.
(defun outer-derivative (form)
  (let ((u (cadr form)))
    (case (car form)
      (power (make-product (caddr form) (make-power u (1- (caddr form)))))
      (exp form)
      (sin (list 'cos u))
      (cos (make-product -1 (list 'sin u))))))

(defun derivative (form var)
  (cond ((eq form var) 1)
        ((atom form) 0)
        (t (case (car form)
             (+ (make-sum (derivative (cadr form) var) (derivative (caddr form) var)))
             (* (make-sum (make-product (derivative (cadr form) var) (caddr form))
                          (make-product (cadr form) (derivative (caddr form) var))))
             (otherwise (make-product (derivative (cadr form) var) (outer-derivative form)))))))

(defun nth-derivative (n form var)
  (if (= n 0)
      form
      (nth-derivative (1- n) (derivative form var) var)))

;;; The check. By Leibniz's rule the fifth derivative at 0 of (x + 1)^3 exp 2x is 992, and that
;;; of sin x cos 3x = (sin 4x - sin 2x) / 2 is 496.

;; The arguments of exp, sin and cos are multiples of x here, so they vanish with it.
(defun value-at-zero (form)
  (cond ((numberp form) form)
        ((atom form) 0)
        (t (case (car form)
             (+ (+ (value-at-zero (cadr form)) (value-at-zero (caddr form))))
             (* (* (value-at-zero (cadr form)) (value-at-zero (caddr form))))
             (power (expt (value-at-zero (cadr form)) (caddr form)))
             (sin 0)
             ((cos exp) 1)))))

(defparameter *formula* '(+ (* (power (+ x 1) 3) (exp (* 2 x))) (* (sin x) (cos (* 3 x)))))
(defparameter *rounds* 5000)

(let ((answer (repeat *rounds* #'nth-derivative 5 *formula* 'x)))
  (check (= (value-at-zero answer) (+ 992 496))))
