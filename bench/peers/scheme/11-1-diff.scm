;;; Symbolic differentiation with simplification. An expression is an integer, a symbol,
;;; (+ u v), (* u v), (power u n), (exp u), (sin u) or (cos u).

;;; Constructors, which fold constants and keep them on the left.

(define (scaled? u)
  (and (pair? u) (eq? (car u) '*) (number? (cadr u))))

(define (make-sum u v)
  (cond ((and (number? u) (number? v)) (+ u v))
        ((number? v) (make-sum v u))
        ((eq? u 0) v)
        ((equal? u v) (make-product 2 u))
        (else (list '+ u v))))

(define (make-product u v)
  (cond ((and (number? u) (number? v)) (* u v))
        ((number? v) (make-product v u))
        ((eq? u 0) 0)
        ((eq? u 1) v)
        ((and (number? u) (scaled? v)) (make-product (* u (cadr v)) (caddr v)))
        (else (list '* u v))))

(define (make-power u n)
  (cond ((= n 0) 1)
        ((= n 1) u)
        (else (list 'power u n))))

;;; Derivatives.

;; The derivative of a function of one expression with respect to that expression.
(define (outer-derivative form)
  (let ((u (cadr form)))
    (case (car form)
      ((power) (make-product (caddr form) (make-power u (- (caddr form) 1))))
      ((exp) form)
      ((sin) (list 'cos u))
      ((cos) (make-product -1 (list 'sin u))))))

(define (derivative form var)
  (cond ((eq? form var) 1)
        ((not (pair? form)) 0)
        (else (case (car form)
                ((+) (make-sum (derivative (cadr form) var) (derivative (caddr form) var)))
                ((*) (make-sum (make-product (derivative (cadr form) var) (caddr form))
                               (make-product (cadr form) (derivative (caddr form) var))))
                (else (make-product (derivative (cadr form) var) (outer-derivative form)))))))

(define (nth-derivative n form var)
  (if (= n 0)
      form
      (nth-derivative (- n 1) (derivative form var) var)))

;;; The check. By Leibniz's rule the fifth derivative at 0 of (x + 1)^3 exp 2x is 992, and that
;;; of sin x cos 3x = (sin 4x - sin 2x) / 2 is 496.

;; The arguments of exp, sin and cos are multiples of x here, so they vanish with it.
(define (value-at-zero form)
  (cond ((number? form) form)
        ((not (pair? form)) 0)
        (else (case (car form)
                ((+) (+ (value-at-zero (cadr form)) (value-at-zero (caddr form))))
                ((*) (* (value-at-zero (cadr form)) (value-at-zero (caddr form))))
                ((power) (expt (value-at-zero (cadr form)) (caddr form)))
                ((sin) 0)
                ((cos exp) 1)))))

(define formula '(+ (* (power (+ x 1) 3) (exp (* 2 x))) (* (sin x) (cos (* 3 x)))))
(define rounds 5000)

(let ((answer (repeat rounds nth-derivative 5 formula 'x)))
  (check (= (value-at-zero answer) (+ 992 496))))
