; flags: --max-stack 64K
(define (show x) (write x) (newline))
(define-syntax spins
  (syntax-rules ()
    ((_ (again n) form) (let again ((n 20000)) (if (= n 0) 'done (let ((n (- n 1))) form))))))
(define (indirect f) (car (list f)))
(show (spins (f n) (apply f n '())))  ; expect: done
(show (spins (f n) ((indirect apply) f (list n))))  ; expect: done
(show (spins (f n) (apply apply f (list (list n)))))  ; expect: done
(show (spins (f n) ((indirect call-with-values) (lambda () n) f)))  ; expect: done
(show (spins (f n) (call-with-values (lambda () (values n 0)) (lambda (a b) (f a)))))
; expect: done
(show (spins (f n) (call/cc (lambda (k) (f n)))))  ; expect: done
(show (spins (f n) (cond (n => f))))  ; expect: done
(show (spins (f n) (case n ((-1) 'never) (else => f))))  ; expect: done
(show (spins (f n) (any f (list n))))  ; expect: done
(show (spins (f n) (every (lambda (a b) (f a)) (list n) '(0))))  ; expect: done
(show (force (let chain ((n 20000)) (if (= n 0) (delay 'done) (delay-force (chain (- n 1)))))))
; expect: done
