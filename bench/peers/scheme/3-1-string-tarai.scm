;;; Takeuchi's function on strings of digits that count down. A string stands for its first
;;; digit. Every comparison and every subtraction makes new strings.

(define (leading-digit text)
  (substring text 0 1))

(define (other-digits text)
  (substring text 1 (string-length text)))

(define (string-tarai x y z)
  (if (string<? (leading-digit y) (leading-digit x))
      (string-tarai (string-tarai (other-digits x) y z)
                    (string-tarai (other-digits y) z x)
                    (string-tarai (other-digits z) x y))
      y))

(define rounds 240)

(let ((answer (repeat rounds string-tarai "9876543210" "543210" "10")))
  (check (string=? answer "9876543210")))
