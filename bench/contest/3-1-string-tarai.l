;;; Takeuchi's function on strings of digits that count down. A string stands for its first
;;; digit. Every comparison and every subtraction makes new strings.

(defun leading-digit (text)
  (substring text 0 1))

(defun other-digits (text)
  (substring text 1))

(defun string-tarai (x y z)
  (cond ((string-lessp (leading-digit y) (leading-digit x))
         (string-tarai (string-tarai (other-digits x) y z)
                       (string-tarai (other-digits y) z x)
                       (string-tarai (other-digits z) x y)))
        (t y)))

(setq rounds 240)

(do ((i 0 (1+ i))
     (answer nil (string-tarai "9876543210" "543210" "10")))
    ((= i rounds) (or (string-equal answer "9876543210") (abend))))
