;;; The built-in destructive reverse on thirty elements: stores into cells. Each round reverses
;;; the result of the one before, and the number of rounds is odd.

(defparameter *letters* '(a b c d e f g h i j k l m n o p q r s u v w x y z aa bb cc dd))
(defparameter *rounds* 5000001)

(do ((i 0 (1+ i))
     (answer (copy-list *letters*) (nreverse answer)))
    ((= i *rounds*) (check (equal answer (reverse *letters*)))))
