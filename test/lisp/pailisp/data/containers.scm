;;; Lists, vectors and bytevectors.

(define (show . items) (write items) (newline))
(define ring (list 1 2 3))
(set-cdr! (cddr ring) (cdr ring))

(show (list? ring) (list? '(1 . 2)) (list? '()) (list-ref ring 10) (car (memv 3 ring)))
; expect: (#f #f #t 3 3)
(show (append) (append '() 1) (append '(1) '() '(2) 3) (list-copy '(1 2 . 3)) (list-copy 5))
; expect: (() 1 (1 2 . 3) (1 2 . 3) 5)
(show (memv 1e300 '(1 1e300)) (memv 1.0 '(1)) (assv 1/2 '((1/2 . a))) (member "b" '("a" "b")))
; expect: ((1.0e+300) #f (1/2 . a) ("b"))
(show (assoc #(1 (2)) '((#(1 (3)) . a) (#(1 (2)) . b))) (list-tail '(1 2) 2) (make-list 2 'x))
; expect: ((#(1 (2)) . b) () (x x))

(define v (vector 1 2 3 4 5))
(vector-copy! v 1 v 0 4)
(show v)  ; expect: (#(1 1 2 3 4))
(vector-copy! v 0 v 2)
(vector-fill! v (list 'x) 4)
(show v (vector-copy v 5) (vector-append #(1) #() #(2)) (vector->list v 1 3))
; expect: (#(2 3 4 3 (x)) #() #(1 2) (3 4))

(define b (bytevector 1 2 3 255))
(bytevector-copy! b 1 b 0 2)
(show b (bytevector-copy b 3) (bytevector-append b (make-bytevector 1 9)))
; expect: (#u8(1 1 2 255) #u8(255) #u8(1 1 2 255 9))
