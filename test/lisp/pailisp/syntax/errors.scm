(define (try form)
  (guard (e (#t (display (error-object-message e)) (newline)))
    (eval form (interaction-environment))))
(try '(if))  ; expect: if: expected (if test consequent [alternative]), got
(try '(let ((x)) x))  ; expect: let: expected (variable value), got
(try '(lambda (x x) x))  ; expect: lambda: x is bound twice
(try '(lambda (1) 1))  ; expect: lambda: expected a name for a variable, got
(try '(list if))  ; expect: list: if is syntax, and has no value
(try '(+ 1 (define x 1)))  ; expect: define: (define x 1) cannot stand where an expression is wanted
(try '(cond (else 1) (#t 2)))  ; expect: cond: the clause (else 1) must be the last
(try '(car . 1))  ; expect: car: expected a list, got
(try '#0=(list 1 . #0#))  ; expect: list: the form is a cyclic list
(try '#1=(list #1#))  ; expect: list: the code is nested more than 2000 deep
(try '(define-syntax m (syntax-rules () ((_ a ...) a))))
; expect: syntax-rules: the pattern variable a needs another ellipsis after it
(try '(let-syntax ((m (syntax-rules () ((_ a) a)))) (m)))  ; expect: m: no rule matches
(try '(let-syntax ((m (syntax-rules () ((_ a) (syntax-error "bad:" a))))) (m 1)))  ; expect: m: bad: 1
(try '(letrec-syntax ((m (syntax-rules () ((_) (m))))) (m)))
; expect: m: the expansion of the macro does not end
(try '(letrec ((a b) (b 1)) a))  ; expect: a variable is used before it has its value:
(try '(let-values (((a b) 1)) a))  ; expect: expected 2 values, got 1
(try '((case-lambda ((a) 1) ((a b c) 2)) 1 2))  ; expect: no clause of case-lambda takes the arguments
(try '(map (lambda (x) x) '(1 . 2)))  ; expect: map: expected a list, but it ends in
(try '(set! undefined 1))  ; expect: unbound variable:
