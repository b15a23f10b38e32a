;;; The built-in destructive reverse on thirty elements: stores into cells. Each round reverses
;;; the result of the one before, and the number of rounds is odd.

(setq letters '(a b c d e f g h i j k l m n o p q r s u v w x y z aa bb cc dd))
(setq rounds 5000001)

(do ((i 0 (1+ i))
     (answer (copy letters) (nreverse answer)))
    ((= i rounds) (or (equal answer (reverse letters)) (abend))))
