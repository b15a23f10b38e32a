;;; The Hofstadter-Conway sequence, with its terms remembered on one property list.
;;; Term 2^k is 2^(k-1).

(defun conway (n)
  (or (get 'conway-terms n)
      (lets ((previous (conway (1- n)))
             (term (+ (conway previous) (conway (- n previous)))))
        (putprop 'conway-terms term n)
        term)))

(defun conway-afresh (n)
  (setplist 'conway-terms ())
  (putprop 'conway-terms 1 1)
  (putprop 'conway-terms 1 2)
  (conway n))

(setq rounds 12000)

(do ((i 0 (1+ i))
     (answer nil (conway-afresh 128)))
    ((= i rounds) (or (= answer 64) (abend))))
