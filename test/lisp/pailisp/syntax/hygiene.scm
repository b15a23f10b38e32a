(define (show x) (write x) (newline))
(define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(show (let ((tmp 1) (other 2)) (swap! tmp other) (list tmp other)))  ; expect: (2 1)
(show (let ((let 1) (set! 2)) (swap! let set!) (list let set!)))  ; expect: (2 1)

(show (let ((x 'outer))
        (let-syntax ((m (syntax-rules () ((_) x))))
          (let ((x 'inner)) (m)))))  ; expect: outer

;; Each use has its own top-level variable, which its procedures see before it is defined.
(define-syntax define-counter
  (syntax-rules ()
    ((_ name) (begin (define (name) (step)) (define count 0)
                     (define (step) (set! count (+ count 1)) count)))))
(define count 'mine)
(define-counter a)
(define-counter b)
(a)
(show (list (a) (b) count))  ; expect: (2 1 mine)

(define-syntax which (syntax-rules (else) ((_ else) 'keyword) ((_ x) 'other)))
(show (list (which else) (let ((else 1)) (which else))))  ; expect: (keyword other)
(show (let ((=> #f)) (cond (#t => 'plain))))  ; expect: plain
(show (let ((unquote 1)) `(,x)))  ; expect: ((unquote x))

(define-syntax define-constant
  (syntax-rules () ((_ name value) (define-syntax name (syntax-rules () ((_) '(value tag)))))))
(define-constant c 5)
(show (list (c) (eq? (cadr (c)) 'tag)))  ; expect: ((5 tag) #t)

;; Derived syntax does not care what the program redefines, but its earlier procedures do.
(define (join) (append '(1) '(2)))
(show (join))  ; expect: (1 2)
(define (append . lists) 'mine)
(define (eqv? a b) #f)
(define (cons a b) 'mine)
(define (not x) x)
(define if list)
(show (list (join) `(,1 ,@'(2) . ,3) (case 1 ((1) 'one)) (unless #f 'ran) (if 1 2)))
; expect: (mine (1 2 . 3) one ran (1 2))
(show (map (lambda (x) x) (append-map list '(1 2))))  ; expect: (1 2)
