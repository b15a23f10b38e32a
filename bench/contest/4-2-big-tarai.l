;;; Takeuchi's function on integers near 2^70, which no machine word holds.

(defun big-tarai (x y z)
  (cond ((greaterp x y)
         (big-tarai (big-tarai (sub1 x) y z)
                    (big-tarai (sub1 y) z x)
                    (big-tarai (sub1 z) x y)))
        (t y)))

(setq origin (expt 2 70))
(setq rounds 700)

(do ((i 0 (1+ i))
     (answer nil (big-tarai (plus origin 8) (plus origin 4) origin)))
    ((= i rounds) (or (equal answer 1180591620717411303432) (abend))))
