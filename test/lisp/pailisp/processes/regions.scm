(define (show x) (write x) (newline))
(define (join) (ccr (asonterm (self)) (for-each free_pcb (sonlist (self)))))
(define total 0)
(define (add-many) (do ((i 0 (+ i 1))) ((= i 5000))
                     (cr (let ((old total)) (cr (set! total (+ old 1)))))))
(starteval ('a (add-many)) ('b (add-many)) ('c (add-many)))
(join)
(show total)  ; expect: 15000
(show (call-with-values (lambda () (cr (values 1 2))) list))  ; expect: (1 2)

;; Each kind of exit leaves the region, or the child could never enter its own.
(define (is-free?)
  (let ((has-entered #f))
    (starteval ('prober (cr (set! has-entered #t))))
    (do () (has-entered))
    (join)
    #t))
(show (begin (call/cc (lambda (k) (cr (k 1)))) (is-free?)))  ; expect: #t
(show (begin (call/ep (lambda (k) (ccr (k 1)))) (is-free?)))  ; expect: #t
(show (guard (e (#t (is-free?))) (cr (cr (car 5)))))  ; expect: #t

;; A continuation enters it again, so the child cannot get in meanwhile.
(show (let ((again #f) (has-entered #f))
        (let ((seen (cr (if (call/cc (lambda (k) (set! again k) #f))
                            (begin (starteval ('late (cr (set! has-entered #t))))
                                   (do ((i 0 (+ i 1))) ((= i 100000) (list has-entered))))
                            #f))))
          (if seen (begin (join) (cons has-entered seen)) (again #t)))))  ; expect: (#t #f)

;; A plain assignment is noticed, even behind a name that is usually a question about processes.
(define flag #f)
(starteval ('waiter (let ((recmail (lambda () flag))) (ccr (recmail) 'woken))))
(ccr (waitp 'waiter))
(sleep 1/100)
(set! flag #t)
(show (ccr (termp 'waiter) (procval 'waiter)))  ; expect: woken

(show (guard (e ((error-object? e) 'deadlock)) (ccr #f)))  ; expect: deadlock
; status: 1
; stderr: deadlock: no process can run
; stderr: waiting for (or (recmail) #f)
(ccr (or (recmail) #f))
