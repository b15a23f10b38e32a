(define (show x) (write x) (newline))
(define notes '())
(define (note x) (set! notes (cons x notes)))
(define (noted) (let ((all (reverse notes))) (set! notes '()) all))
(define (wind name thunk)
  (dynamic-wind (lambda () (note (list 'in name))) thunk (lambda () (note (list 'out name)))))
(define-syntax failure
  (syntax-rules ()
    ((_ form) (guard (e (#t (cons (error-object-message e) (error-object-irritants e)))) form))))
(show (with-exception-handler (lambda (e) (* e 2))
                              (lambda () (+ (raise-continuable 1) (raise-continuable 2)))))
; expect: 6
(show (with-exception-handler
       (lambda (e) (list 'outer e))
       (lambda ()
         (with-exception-handler (lambda (e) (raise-continuable (list 'inner e)))
                                 (lambda () (raise-continuable 1))))))  ; expect: (outer (inner 1))
(show (failure (with-exception-handler list (lambda () (raise 'oops)))))
; expect: ("a handler returned from a raise that cannot continue:" oops)
(show (failure (error "bad:" 1 "two")))  ; expect: ("bad:" 1 "two")
(show (guard (e (#t e)) (error "bad:" 1)))  ; expect: #<error "bad:" (1)>
(show (failure (assert (= 1 2))))  ; expect: ("assertion failed:" (= 1 2))
(show (assert (+ 1 2)))  ; expect: 3

(show (guard (e ((assq 'a e) => cdr) ((assq 'b e))) (raise '((a . 1)))))  ; expect: 1
(show (guard (e ((assq 'a e) => cdr) ((assq 'b e))) (raise '((b . 2)))))  ; expect: (b . 2)
(show (guard (e (else 'else)) (raise 1)))  ; expect: else
(show (call-with-values (lambda () (guard (e (#f #f)) (define x 1) (values x 2))) list))
; expect: (1 2)

;; A guard that declines passes on the value of an outer handler, back inside the winds.
(show (with-exception-handler
       (lambda (e) (note 'handler) 10)
       (lambda () (guard (e ((begin (note 'test) #f)))
                    (wind 1 (lambda () (+ 1 (raise-continuable 0))))))))
; expect: 11
(show (noted))  ; expect: ((in 1) (out 1) test (in 1) handler (out 1))

;; A clause is outside its own guard, and its body is in tail position.
(show (guard (e (#t (list 'outer e))) (guard (e ((raise 'test) 1)) (raise 0))))
; expect: (outer test)
(show (let retry ((n 0)) (guard (e (#t (if (< n 20000) (retry (+ n 1)) n))) (raise n))))
; expect: 20000

;; A guard still works when a continuation comes back into it.
(show (let* ((again #f)
             (n (guard (e (#t e)) (raise (call/cc (lambda (k) (set! again k) 0))))))
        (if (< n 3) (again (+ n 1)) n)))  ; expect: 3

;; The errors of the VM and of builtins are error objects.
(show (failure (car 5)))  ; expect: ("car: expected a pair, got" 5)
(show (cdr (failure (no-such-variable))))  ; expect: (no-such-variable)
(show (cdr (failure (5 6))))  ; expect: (5)
(show (failure (map list '(1 . 2))))  ; expect: ("map: expected a list, got" 2)
(define (kind thunk) (guard (e (#t (list (error-object? e) (file-error? e) (read-error? e))))
                       (thunk)))
(show (kind (lambda () (open-input-file "no/such/file"))))  ; expect: (#t #t #f)
(show (kind (lambda () (read (open-input-string "(1 . )")))))  ; expect: (#t #f #t)
(show (kind (lambda () (/ 1 0))))  ; expect: (#t #f #f)
(show (kind (lambda () (raise 'plain))))  ; expect: (#f #f #f)

;; The handler of such an error may leave, come back, and pass it on.
(show (guard (e (#t (error-object-irritants e)))
        ((call/cc (lambda (leave)
                    (with-exception-handler
                     (lambda (e) (call/cc (lambda (back) (leave (lambda () (back #f))))) (raise e))
                     (lambda () (vector-ref 'v 0))))))))  ; expect: (v)
(show (failure (apply + 1 '(2 . 3))))  ; expect: ("apply: expected a list, but it ends in" 3)
(show (failure (apply + 1 2)))  ; expect: ("apply: expected a list, but it ends in" 2)
