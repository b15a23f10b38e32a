(define (show x) (write x) (newline))
(show `(1 `(2 ,(3 ,(+ 2 2) ,@(list 5))) #(,@'(6 7) 8) . ,(+ 4 5)))
; expect: (1 (quasiquote (2 (unquote (3 4 5)))) #(6 7 8) . 9)
(define area
  (case-lambda ((r) (* 3 r r)) ((w h) (* w h)) ((a b c d) 'four) ((a . more) more) (() 'none)))
(show (list (area) (area 2) (area 2 3) (area 1 2 3) (area 1 2 3 4) (area 1 2 3 4 5)))
; expect: (none 12 6 (2 3) four (2 3 4 5))
(show (let ((a 1)) (let-values (((a . b) (values 2 3)) (c (values a)) (() (values))) (list a b c))))
; expect: (2 (3) (1))
(show (let*-values (((a b) (values 1 2)) ((a) (+ a b))) a))  ; expect: 3
(define-values (q r . none) (floor/ 7 2))
(show (let () (define-values all (values q r none)) all))  ; expect: (3 1 ())
(show (map (lambda (x) (case x ((1 #\a) 'low) ((2.5 ()) => list) (else => -))) '(#\a 2.5 () 9)))
; expect: (low (2.5) (()) -9)
(show (cond ((assv 3 '((2 . a))) => cdr) ((memv 2 '(1 2))) (else 'no)))  ; expect: (2)
(show (do ((i 0 (+ i 1)) (kept 'same) (l '() (cons i l))) ((= i 3) (list kept l))))
; expect: (same (2 1 0))
(show (let* ((x 1) (f (lambda () x)) (x 2)) (list x (f))))  ; expect: (2 1)
(define ((adder n) m) (+ n m))
(show ((adder 1) 2))  ; expect: 3
(show (let ((x 1)) (let-syntax () (define x 2) #f) x))  ; expect: 1
(show (let () (let-syntax () (define x 'spliced)) x))  ; expect: spliced
(show (cond-expand ((and r7rs (not chibi) (library (scheme base)) (or (library (no such)) fuda)) 'yes)
                   (else 'no)))  ; expect: yes
(show (eval '(let ((x 2)) (* x x)) (scheme-report-environment 5)))  ; expect: 4
(show (eval '(p:+ 1 2) (environment '(prefix (only (scheme base) +) p:))))  ; expect: 3
(show (guard (e (#t 'unbound)) (eval 'car (null-environment 5))))  ; expect: unbound
