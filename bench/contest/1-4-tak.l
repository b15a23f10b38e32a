;;; McCarthy's variant of Takeuchi's function, which returns z: calls and fixnum arithmetic.

(defun tak (x y z)
  (cond ((< y x)
         (tak (tak (1- x) y z)
              (tak (1- y) z x)
              (tak (1- z) x y)))
        (t z)))

(setq rounds 700)

(do ((i 0 (1+ i))
     (answer nil (tak 18 12 6)))
    ((= i rounds) (or (= answer 7) (abend))))
