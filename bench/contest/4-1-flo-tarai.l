;;; Takeuchi's function on flonums. Steps of a quarter are exact, so the calls are those of
;;; (tarai 8 4 0).

(defun flo-tarai (x y z)
  (cond ((>$ x y)
         (flo-tarai (flo-tarai (-$ x 0.25) y z)
                    (flo-tarai (-$ y 0.25) z x)
                    (flo-tarai (-$ z 0.25) x y)))
        (t y)))

(setq rounds 1100)

(do ((i 0 (1+ i))
     (answer nil (flo-tarai 3.5 2.5 1.5)))
    ((= i rounds) (or (=$ answer 3.5) (abend))))
