(define (show x) (write x) (newline))
(define notes '())
(define (note x) (set! notes (cons x notes)))
(define (noted) (let ((all (reverse notes))) (set! notes '()) all))
(define (wind name thunk)
  (dynamic-wind (lambda () (note (list 'in name))) thunk (lambda () (note (list 'out name)))))
(load "library.lsp")
(show ((utilisp 'greet) "wörld"))  ; expect: "hello, wörld"
(show ((utilisp 'list) #t #f '() 'nil 't #\a 1.5))  ; expect: (t () () () t 97 1.5)
(show (utilisp-eval '(mapcar '("a" "bc") 'string-length)))  ; expect: (1 2)
(show (filter (utilisp-predicate 'atom) '(1 (2) x)))  ; expect: (1 x)
(show ((utilisp 'mapcar) '("a" "b") (lambda (s) (string-upcase s))))  ; expect: ("A" "B")

;; Data that needs no change is shared, and other data is copied with its shape.
(define same (utilisp '(lambda (x) x)))
(show (let ((data (list 1 (vector 'a)))) (eq? data (same data))))  ; expect: #t
(show (same (circular-list "a" #t)))  ; expect: #0=("a" t . #0#)

(show (guard (e (#t (error-object-irritants e))) ((utilisp 'car) 5)))  ; expect: (5)
(show (call/cc (lambda (k) ((utilisp 'protected) (lambda () (wind 1 (lambda () (k 'left))))))))
; expect: left
(show (list (noted) (utilisp-eval 'clean-ups)))  ; expect: (((in 1) (out 1)) 1)
(show (guard (e (#t e)) ((utilisp 'protected) (lambda () (raise 'raised)))))  ; expect: raised
(show (utilisp-eval 'clean-ups))  ; expect: 2

(define level (make-parameter 'outer))
(define (throw-out) (wind 2 (lambda ()
                              (parameterize ((level 'inner)) (utilisp-eval '(throw 'out 7))))))
(show (let ((result ((utilisp 'catching) throw-out))) (list result (level) (noted))))
; expect: (7 outer ((in 2) (out 2)))
