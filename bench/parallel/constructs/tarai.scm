;;; Takeuchi's function. Its third argument is often not needed, so a future there may save nearly
;;; all of the work.

(define (input size) (list size (quotient size 2) 0))
(define (digest answer) answer)

(define (ptarai x y z)
  (if (> x y)
      (pcall ptarai (ptarai (- x 1) y z) (ptarai (- y 1) z x) (ptarai (- z 1) x y))
      y))

(define-syntax define-tarai
  (syntax-rules ()
    ((_ name first second third)
     (define (name x y z)
       (if (> x y)
           (name (first (name (- x 1) y z)) (second (name (- y 1) z x)) (third (name (- z 1) x y)))
           y)))))

(define-tarai tarai begin begin begin)
(define-tarai ftarai100 future begin begin)
(define-tarai ftarai010 begin future begin)
(define-tarai ftarai001 begin begin future)
(define-tarai ftarai110 future future begin)
(define-tarai ftarai101 future begin future)
(define-tarai ftarai011 begin future future)
(define-tarai ftarai111 future future future)

(define (split x y z)
  (let part ((x x) (y y) (z z) (depth 2))
    (if (and (> depth 0) (> x y))
        (pcall (lambda (x y z) (part x y z depth))
               (part (- x 1) y z (- depth 1))
               (part (- y 1) z x (- depth 1))
               (part (- z 1) x y (- depth 1)))
        (tarai x y z))))
