;;; Takeuchi's function on strings of digits that count down. A string stands for its first
;;; digit. Every comparison and every subtraction makes new strings.

(defun leading-digit (text)
  (subseq text 0 1))

(defun other-digits (text)
  (subseq text 1))

(defun string-tarai (x y z)
  (if (string< (leading-digit y) (leading-digit x))
      (string-tarai (string-tarai (other-digits x) y z)
                    (string-tarai (other-digits y) z x)
                    (string-tarai (other-digits z) x y))
      y))

(defparameter *rounds* 240)

(let ((answer (repeat *rounds* #'string-tarai "9876543210" "543210" "10")))
  (check (string= answer "9876543210")))
