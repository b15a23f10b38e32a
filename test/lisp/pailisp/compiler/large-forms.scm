;; Length is not nesting, and a quoted datum may be of any depth.
; modes: default
(define (show form) (write (eval form (interaction-environment))) (newline))
(define n 20000)
(define (each make) (map make (iota n)))
(define (name i) (string->symbol (string-append "v" (number->string i))))
(show `(length (list ,@(iota n))))  ; expect: 20000
(show `(length ,(list 'quasiquote (each (lambda (i) (list 'unquote i))))))  ; expect: 20000
(show `(let ((x (- ,n 1))) (cond ,@(each (lambda (i) `((= x ,i) ,i))))))  ; expect: 19999
(show `(let ((x 5)) ,(fold (lambda (i rest) `(if (= x ,i) ,i ,rest)) #f (iota n))))  ; expect: 5
(show `(let* ((x 0) ,@(each (lambda (i) '(x (+ x 1))))) x))  ; expect: 20000
(show `(let ((x (list 7)))
         ,@(each (lambda (i) `(define (,(name i)) (,(name (+ i 1))))))
         (define (,(name n)) x)
         (v0)))  ; expect: (7)
(define-syntax quoted (syntax-rules () ((_ x) '(tag x))))
(show `(let depth ((x (cadr (quoted ,(fold (lambda (i x) (list x)) 0 (iota 300000))))) (d 0))
         (if (pair? x) (depth (car x) (+ d 1)) d)))  ; expect: 300000
(show (fold (lambda (i x) `(+ 1 ,x)) 0 (iota 1900)))  ; expect: 1900
(show (fold (lambda (i x) `(let ((x (list 1))) ((lambda y ,x)))) '(car x) (iota 300)))  ; expect: 1
