(define (show writer object) (writer object) (newline))

(show display '("a b" #\c |d e| #(1.5 "f")))  ; expect: (a b c d e #(1.5 f))

(define shared (list 1 2))
(define twice (list shared (cons 0 shared) (cdr shared)))
(show write twice)         ; expect: ((1 2) (0 1 2) (2))
(show write-simple twice)  ; expect: ((1 2) (0 1 2) (2))
(show write-shared twice)  ; expect: (#0=(1 . #1=(2)) (0 . #0#) #1#)

(define ring (list 1 2 3 4 5))
(set-cdr! (list-tail ring 4) (cddr ring))
(show write (list shared ring shared))  ; expect: ((1 2) (1 2 . #0=(3 4 5 . #0#)) (1 2))
(show display (vector ring ring))       ; expect: #((1 2 . #0=(3 4 5 . #0#)) (1 2 . #0#))
(show write (guard (error (#t 'refused)) (write-simple ring)))  ; expect: refused

(define knot (cons 0 0))
(set-car! knot knot)
(set-cdr! knot knot)
(show write knot)  ; expect: #0=(#0# . #0#)

(define-record-type <node> (make-node name next) node? (name node-name) (next node-next set-next!))
(define node (make-node "a" #f))
(show write node)  ; expect: #<node "a" #f>
(set-next! node (list node))
(show write node)  ; expect: #0=#<node "a" (#0#)>

(show write (list car show (eof-object) (if #f #f)))
; expect: (#<procedure car> #<procedure show> #<eof> #<unspecified>)
(show write (list (open-input-string "") (open-output-bytevector)))
; expect: (#<input-port> #<binary output-port>)
