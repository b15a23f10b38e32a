(define (show x) (write x) (newline))
(define-syntax failure
  (syntax-rules ()
    ((_ form) (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) form))))
(define plain (make-parameter 1))
(define doubled (make-parameter 1 (lambda (x) (* 2 x))))
(show (list (plain) (doubled) (parameterize ((doubled 5)) (doubled)) (doubled)))
; expect: (1 2 10 2)
(show (parameterize ((plain (doubled)) (doubled (plain))) (list (plain) (doubled))))
; expect: (2 2)
(show (parameterize () 'none))  ; expect: none
(show (let ((again #f) (seen '()))
        (parameterize ((plain 'in))
          (call/cc (lambda (k) (set! again k)))
          (set! seen (cons (plain) seen)))
        (set! seen (cons (plain) seen))
        (if (< (length seen) 4) (again #f) seen)))  ; expect: (1 in 1 in)

(define (deep n) (if (= n 0) 0 (parameterize ((plain n)) (+ (doubled) (deep (- n 1))))))
(show (deep 100000))  ; expect: 200000

(show (let ((port (open-output-string)))
        (parameterize ((current-output-port port)) (display "kept"))
        (get-output-string port)))  ; expect: "kept"
(show (parameterize ((current-input-port (open-input-string "x"))) (read)))  ; expect: x
(show (failure (parameterize ((current-output-port 5)) 1)))
; expect: ("parameterize: expected an output port, got" 5)
(show (car (failure (parameterize ((car 5)) 1))))
; expect: "parameterize: expected a parameter, got"
