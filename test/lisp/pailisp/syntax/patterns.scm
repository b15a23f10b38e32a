(define (show x) (write x) (newline))
(define-syntax rule
  (syntax-rules () ((_ pattern template . form)
                    (let-syntax ((m (syntax-rules () ((_ . pattern) 'template)))) (show (m . form))))))
(rule (a ... y z) (z y a ...) 1 2 3 4)  ; expect: (4 3 1 2)
(rule (a ... . tail) (tail a ...) 1 2 . 3)  ; expect: (3 1 2)
(rule (a ... . tail) (tail a ...) 1 2)  ; expect: (() 1 2)
(rule ((a b ...) ...) ((a ...) b ... ...) (1 2 3) (4) (5 6))  ; expect: ((1 4 5) 2 3 6)
(rule ((x ...) (y ...)) ((x y ...) ...) (1 2) (a b))  ; expect: ((1 a b) (2 a b))
(rule (k a ...) ((k a) ...) 0 1 2)  ; expect: ((0 1) (0 2))
(rule (#(a b ...)) #(b ... a) #(1 2 3))  ; expect: #(2 3 1)
(rule (_ _ x) (x _) 1 2 3)  ; expect: (3 _)
(rule ("s" 1.5 #\a x) x "s" 1.5 #\a yes)  ; expect: yes
(rule (x) (x (... ...) (... (y ...))) 1)  ; expect: (1 ... (y ...))

(define-syntax dots (syntax-rules ::: () ((_ ... x :::) '(x ::: ...))))
(show (dots 1 2 3))  ; expect: (2 3 1)
(define-syntax literal-dots (syntax-rules (... _) ((m ...) 'dots) ((m _) 'blank) ((m x) 'other)))
(show (list (literal-dots ...) (literal-dots _) (literal-dots 1)))  ; expect: (dots blank other)

(define-syntax quoted (syntax-rules () ((_ x) '(tag x))))
(show (quoted #0=(a . #0#)))  ; expect: (tag #0=(a . #0#))
