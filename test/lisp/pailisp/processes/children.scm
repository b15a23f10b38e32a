(define (show x) (write x) (newline))
(define (join) (ccr (asonterm (self)) (sonval (self))))
(define (clear) (for-each free_pcb (sonlist (self))))

;; The parent evaluates the arguments of a call, and the child all of any other form.
(show (starteval ('a (list (self))) ('b (begin (list (self)))) ('c 'constant)))  ; expect: (a b c)
(show (join))  ; expect: ((1) (3) constant)
(show (list (termp 'a) (waitp 'a) (osonterm 1) (parent 1) (parent 'a) (firstson 1) (firstson 'a)))
; expect: (#t #f #t #f 1 2 #f)
(show (list (brother 'a) (brother 'c) (procnum 'b) (procnum 'none) (procname 1) (procname 99)))
; expect: (3 #f 3 #f main #f)
(show (guard (e (#t (error-object-irritants e))) (termp 'none)))  ; expect: (none)
(clear)

(define (echo) (ccr (recmail) (let ((letter (car (getmail)))) (mail (cdr letter) (car letter)))))
(starteval ('echo (echo)))
(show (ccr (waitp 'echo) (list (asonwait 1) (recmail) (mail '() 'echo))))  ; expect: (#t #f #t)
(show (list (join) (map cdr (getmail)) (mail 1 'echo)))  ; expect: ((#t) (()) #f)
(clear)

;; A child has its creator's parameters, but neither its winds nor its handlers.
(define level (make-parameter 'top))
(define left 0)
(define (wound thunk) (dynamic-wind list thunk (lambda () (set! left (+ left 1)))))
(define (failing) (wound (lambda () (error "in a child"))))
(show (guard (e (#t 'wrong))
        (parameterize ((level 'inner))
          (wound (lambda ()
                   (starteval ('reader (level)) ('failer (failing)))
                   (ccr (asonterm 1))
                   (starteval ('quitter (wound (lambda () (terminate 'early) 'late))))
                   (join))))))  ; expect: (inner undef early)
(show left)  ; expect: 3
; stderr: in a child
; stderr: in process failer, which ends
(clear)

(show (call/ep (lambda (k) (starteval ('thief (guard (e (#t 'refused)) (k 1)))) (join))))
; expect: (refused)
(terminate)
(show 'not-reached)
