(define (show x) (write x) (newline))
(define notes '())
(define (note x) (set! notes (cons x notes)))
(define (noted) (let ((all (reverse notes))) (set! notes '()) all))
(define (wind name thunk)
  (dynamic-wind (lambda () (note (list 'in name))) thunk (lambda () (note (list 'out name)))))
(show (call/ep (lambda (k) 1)))  ; expect: 1
(show (+ 1 (call/ep (lambda (k) (for-each k '(2 3))))))  ; expect: 3
(show (call-with-values (lambda () (call/ep (lambda (k) (k 1 2)))) list))  ; expect: (1 2)
(show (call/ep (lambda (outer) (call/ep (lambda (inner) (outer 'outer))) 'inner)))  ; expect: outer
(show (call/ep (lambda (k) (wind 1 (lambda () (wind 2 (lambda () (k 'left))))))))  ; expect: left
(show (noted))  ; expect: ((in 1) (in 2) (out 2) (out 1))

;; Its frame may have moved to the heap, and may come back more than once.
(show (call/ep (lambda (k) (list (call/cc (lambda (c) (k 'moved)))))))  ; expect: moved
(show (let* ((again #f)
             (n (call/ep (lambda (k) (k (call/cc (lambda (c) (set! again c) 0)))))))
        (if (< n 3) (again (+ n 1)) n)))  ; expect: 3

;; After its extent it is an error, and leaves no wind.
(define stale (call/ep values))
(show (wind 3 (lambda () (guard (e (#t (error-object-message e))) (stale 1)))))
; expect: "an escape procedure was called after its extent, or from another process"
(show (noted))  ; expect: ((in 3) (out 3))

(define level (make-parameter 0))
(show (begin (call/ep (lambda (k) (parameterize ((level 1)) (k #f)))) (level)))  ; expect: 0
