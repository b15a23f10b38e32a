(define (show x) (write x) (newline))
(define notes '())
(define (note x) (set! notes (cons x notes)))
(define (noted) (let ((all (reverse notes))) (set! notes '()) all))
(define (wind name thunk)
  (dynamic-wind (lambda () (note (list 'in name))) thunk (lambda () (note (list 'out name)))))
(show (call-with-values (lambda () (wind 1 (lambda () (values 1 2)))) list))  ; expect: (1 2)
(show (noted))  ; expect: ((in 1) (out 1))

;; From one branch to another, only the winds that differ are left and entered.
(let ((first #f))
  (wind 'trunk
        (lambda ()
          (when (wind 'a (lambda () (wind 'b (lambda () (call/cc (lambda (k) (set! first k) #t))))))
            (noted)
            (wind 'c (lambda () (first #f)))))))
(show (noted))  ; expect: ((in c) (out c) (in a) (in b) (out b) (out a) (out trunk))

;; The two thunks run outside the wind, with the parameters of its call.
(define level (make-parameter 'top))
(call/cc (lambda (k)
           (parameterize ((level 'around))
             (dynamic-wind list
                           (lambda () (parameterize ((level 'inside)) (k #f)))
                           (lambda () (note (level)))))))
(show (noted))  ; expect: (around)
(show (call/cc (lambda (k) (dynamic-wind list (lambda () (k 1)) (lambda () (note 'once) (k 2))))))
; expect: 2
(show (noted))  ; expect: (once)

(define left 0)
(define (nest n k)
  (dynamic-wind list (lambda () (if (= n 1) (k #f) (nest (- n 1) k)))
                (lambda () (set! left (+ left 1)))))
(show (begin (call/cc (lambda (k) (nest 100000 k))) left))  ; expect: 100000

; status: 7
(dynamic-wind list
              (lambda () (dynamic-wind list (lambda () (exit 7)) (lambda () (show 'inner))))
              (lambda () (show 'outer)))
; expect: inner
; expect: outer
(show 'not-reached)
