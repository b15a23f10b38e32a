;;; The built-in reverse on thirty elements: allocation. Each round reverses the result of the
;;; one before, and the number of rounds is odd.

(defparameter *up*
  '(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30))
(defparameter *down*
  '(30 29 28 27 26 25 24 23 22 21 20 19 18 17 16 15 14 13 12 11 10 9 8 7 6 5 4 3 2 1))
(defparameter *rounds* 900001)

(do ((i 0 (1+ i))
     (answer *up* (reverse answer)))
    ((= i *rounds*) (check (equal answer *down*))))
