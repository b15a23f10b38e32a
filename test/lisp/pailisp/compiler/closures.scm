(define (show x) (write x) (newline))
;; Each turn of a loop has new variables.
(show (map (lambda (f) (f))
           (do ((i 0 (+ i 1)) (fs '() (cons (lambda () (set! i (* i 10)) i) fs))) ((= i 3) fs))))
; expect: (20 10 0)
(show (let loop ((a 1) (b 2) (n 3)) (if (= n 0) (list a b) (let ((c a)) (loop b c (- n 1))))))
; expect: (2 1)
(show (let outer ((i 0) (found '()))
        (if (= i 3)
            found
            (let inner ((j 0) (found found))
              (if (= j i) (outer (+ i 1) found) (inner (+ j 1) (cons (list i j) found)))))))
; expect: ((2 1) (2 0) (1 0))
(show (let loop ((l '(#f #f 3))) (and (pair? l) (or (car l) (loop (cdr l))))))  ; expect: 3

;; Procedures that escape and capture each other, that are only called, and that need much.
(define (parity yes no)
  (define (even n) (if (= n 0) yes (odd (- n 1))))
  (define (odd n) (if (= n 0) no (even (- n 1))))
  (list even odd))
(show (map (lambda (f) (f 1001)) (parity 'y 'n)))  ; expect: (n y)
(define (many a b c d e)
  (define (sum n) (if (= n 0) (+ a b c d e) (+ 1 (via (- n 1)))))
  (define (via n) (* a (sum n)))
  (define (later) (lambda () (via 2)))
  (list (sum 2) (via 1) ((later))))
(show (many 1 2 3 4 5))  ; expect: (17 16 17)
(define (forward)
  (define table (list (lambda () size)))
  (define size (length table))
  ((car table)))
(show (forward))  ; expect: 1

;; A continuation shares a variable that is assigned, and a let makes a new one each time.
(show (let ((n 0) (k #f))
        (call/cc (lambda (here) (set! k here)))
        (set! n (+ n 1))
        (if (< n 3) (k #f) n)))  ; expect: 3
(show (let ((k #f) (seen '()))
        (let ((a 0) (b (call/cc (lambda (here) (set! k here) 1))))
          (set! a (+ a b))
          (set! seen (cons a seen))
          (if (= b 1) (k 5) seen))))  ; expect: (5 1)
(show (let ((k #f) (seen '()))
        (let ((l (map (lambda (x) (call/cc (lambda (here) (if (= x 2) (set! k here)) x))) '(1 2 3))))
          (set! seen (cons l seen))
          (if (null? (cdr seen)) (k 'two) seen))))  ; expect: ((1 two 3) (1 2 3))
