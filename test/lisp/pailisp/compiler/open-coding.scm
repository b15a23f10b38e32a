;; Each open-coded call agrees with the call of the same procedure through a variable.
; modes: default
(define-record-type point (make-point x) point? (x point-x set-point-x!))
(define samples
  (list 0 1 -7 2 300 (- (expt 2 61) 1) (expt 10 20) 1/2 2.5 -0.0 +nan.0 1e300 'a '() '(1 . 2) #f
        #\a #\b "" "ab" (vector 1 2) (bytevector 1 2) car (eof-object) (make-point 1)))
(define (outcome thunk) (guard (e (#t 'error)) (thunk)))
(define compared 0)
(define (compare name direct procedure . arguments)
  (let ((a (outcome (lambda () (apply direct arguments))))
        (b (outcome (lambda () (apply procedure arguments)))))
    (set! compared (+ compared 1))
    (unless (equal? a b) (write (list name arguments a b)) (newline))))
(define-syntax unary
  (syntax-rules ()
    ((_ name ...) (for-each (lambda (x) (compare 'name (lambda (x) (name x)) name x) ...) samples))))
(define-syntax binary
  (syntax-rules ()
    ((_ name ...)
     (for-each (lambda (x)
                 (begin (compare 'name (lambda (x y) (name x 1)) name x 1)
                        (compare 'name (lambda (x y) (name 0 y)) name 0 x)
                        (for-each (lambda (y) (compare 'name (lambda (x y) (name x y)) name x y))
                                  samples))
                 ...)
               samples))))
(unary not null? pair? vector? symbol? char? procedure? string? bytevector? eof-object? zero? positive?
       negative? even? odd? 1+ car cdr cadr list vector-length string-length char->integer point?
       point-x)
(binary eq? eqv? equal? = < > <= >= + - * / quotient remainder modulo bitwise-and bitwise-xor cons
        vector-ref string-ref bytevector-u8-ref char=?)
(display compared) (newline)  ; expect: 15475

(define p (make-point 1))
(define bytes (bytevector 0))
(set-point-x! p (list 'new))
(bytevector-u8-set! bytes 0 255)
(write (list (point-x p) bytes (outcome (lambda () (bytevector-u8-set! bytes 0 256)))
             (outcome (lambda () (set-point-x! bytes 1)))))
(newline)  ; expect: ((new) #u8(255) error error)
