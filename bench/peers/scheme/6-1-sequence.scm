;;; The Hofstadter-Conway sequence, with its terms remembered on one property list.
;;; Term 2^k is 2^(k-1).

(define (conway n)
  (or (getprop 'conway-terms n #f)
      (let* ((previous (conway (- n 1)))
             (term (+ (conway previous) (conway (- n previous)))))
        (putprop 'conway-terms n term)
        term)))

(define (conway-afresh n)
  (clear-properties! 'conway-terms)
  (putprop 'conway-terms 1 1)
  (putprop 'conway-terms 2 1)
  (conway n))

(define rounds 12000)

(let ((answer (repeat rounds conway-afresh 128)))
  (check (= answer 64)))
