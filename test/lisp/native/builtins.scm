; flags: --native all
; modes: default
(define (show x) (write x) (newline))

;;; A call by name has its usual cases in line, and one through a value has not.
(define-syntax disagreements
  (syntax-rules ()
    ((_ (name ...) arguments)
     (append (filter (lambda (x) (not (equal? (name x) (apply (car (list name)) (list x)))))
                     arguments)
             ...))))
(show (disagreements (char-numeric? char-alphabetic? char-upper-case? char-lower-case?
                      char-whitespace? char-upcase char-downcase)
                     (map integer->char (iota 400))))  ; expect: ()
(show (disagreements (real-part imag-part) '(1 1/2 2.5 1+2i 1.5-2.5i)))  ; expect: ()

(define (same? a b) (string=? a b))
(show (map same? (list "" "a" "ab" "ab" (make-string 40 #\x) (make-string 40 #\x))
                 (list "" "b" "ab" "abc" (make-string 40 #\x) (make-string 40 #\y))))
; expect: (#t #f #t #f #t #f)

;;; A builtin that is called through a value fails at the same place each time, last or not.
(define (call-first f x) (list (f x)))
(define (call-last f x) (f x))
(define (outcome call f x) (guard (e (#t (error-object-irritants e))) (call f x)))
(define (outcomes call f) (map (lambda (x) (outcome call f x)) '((1) (2) 3 (4) 5)))
(show (outcomes call-first car))  ; expect: ((1) (2) (3) (4) (5))
(show (outcomes call-last car))  ; expect: (1 2 (3) 4 (5))

;;; And it is called again once a future among its arguments has a value.
(define late (make-placeholder))
(fork (determine! late '(6)))
(show (map (lambda (x) (call-first car x)) (list '(4) '(5) late)))  ; expect: ((4) (5) (6))

(call-first car 7)
; stderr: car
; stderr: call-first
; status: 1
