;;; Takeuchi's function: calls and fixnum arithmetic. Its value is x whenever x > y > z.

(defun tarai (x y z)
  (cond ((> x y)
         (tarai (tarai (1- x) y z)
                (tarai (1- y) z x)
                (tarai (1- z) x y)))
        (t y)))

(setq rounds 120)

(do ((i 0 (1+ i))
     (answer nil (tarai 10 5 0)))
    ((= i rounds) (or (= answer 10) (abend))))
