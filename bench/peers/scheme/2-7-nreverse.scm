;;; The built-in destructive reverse on thirty elements: stores into cells. Each round reverses
;;; the result of the one before, and the number of rounds is odd.

(define letters '(a b c d e f g h i j k l m n o p q r s u v w x y z aa bb cc dd))
(define rounds 5000001)

(do ((i 0 (+ i 1))
     (answer (list-copy letters) (reverse! answer)))
    ((= i rounds) (check (equal? answer (reverse letters)))))
