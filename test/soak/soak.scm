;;; Keeps every part of the VM busy at once for the number of seconds in its argument. Each activity
;;; has a process of its own, and checks each of its answers. It prints how many rounds each made.

(define (check what found expected)
  (unless (equal? found expected)
    (write (list what 'gave found 'for expected) (current-error-port))
    (newline (current-error-port))
    (emergency-exit 1)))

(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(define (pfib n) (if (< n 2) n (pcall + (pfib (- n 1)) (pfib (- n 2)))))
(define (ffib n) (if (< n 2) n (+ (future (ffib (- n 1))) (ffib (- n 2)))))
(define (forever) (forever))
(define (sum numbers) (fold + 0 numbers))
(define (triangle n) (quotient (* n (- n 1)) 2))

(define (branches round)
  (let ((n (+ 10 (modulo round 8))))
    (check 'pcall (pfib n) (fib n))
    (check 'pmapcar (pmapcar fib (iota n)) (map fib (iota n)))
    (check 'plet (plet ((a (pfib n)) (b (expt 3 (* 10 n)))) (+ a b)) (+ (fib n) (expt 3 (* 10 n))))))

(define (futures round)
  (let ((n (+ 10 (modulo round 8)))
        (later (make-placeholder))
        (failing (future (vector-ref (vector) (fib 10)))))
    (fork (determine! later (ffib n)))
    (check 'future (ffib n) (fib n))
    (check 'placeholder later (fib n))
    (check 'failure (guard (condition ((error-object? condition) 'failed)) (touch failing)) 'failed)))

;; Each loser holds a lock or has a clean-up to run when it is killed.
(define (kills round)
  (let* ((inside 0)
         (count! (exlambda (change) (set! inside (+ inside change))))
         (locked (exlambda (thunk) (thunk)))
         (loser (lambda () (dynamic-wind (lambda () #f) forever (lambda () (count! 1))))))
    (check 'par-or (par-or (loser) (pfib 10) (pcall + (loser) (forever))) 55)
    (check 'par-and (par-and (locked forever) (not (pfib 8))) #f)
    (check 'lock (locked (lambda () round)) round)
    (check 'pif (pif (odd? (pfib 10)) round (forever)) round)
    (check 'escape (call/ep (lambda (leave) (pcall + (forever) (leave round)))) round)
    (check 'error (guard (raised (#t raised)) (pbegin (forever) (raise round))) round)
    (check 'clean-ups (<= inside 2) #t)))

(define (receive) (ccr (recmail) (cdar (getmail))))

(define (relay next)
  (mail (+ (receive) 1) next)
  (pcall + (forever) (forever)))

;; A chain of children passes a number on. They end with this process, in the middle of their work.
(define (send-round number)
  (do ((count 0 (+ count 1))
       (next (self) (car (starteval ((string->symbol (number->string count)) (relay next))))))
      ((= count 5)
       (mail number next)
       (receive))))

(define (messages round)
  (starteval ('sender (send-round round)))
  (check 'mail (ccr (termp 'sender) (procval 'sender)) (+ round 5))
  (free_pcb 'sender))

;; Each definition is new, and runs long enough to be compiled to machine code. The other processes
;; call it too, and must see one definition or another.
(define (changing n) 0)

(define (redefinition round)
  (eval `(define (changing n)
           (do ((i 0 (+ i 1)) (total 0 (+ total ,round))) ((= i n) total)))
        (interaction-environment))
  (do ((calls 0 (+ calls 1))) ((= calls 200))
    (check 'redefinition (changing 10000) (* 10000 round))))

(define (bystander round)
  (check 'bystander (modulo (pcall + (changing 1000) (changing 2000)) 1000) 0))

;; Old data is replaced piece by piece, in parallel, and now and then by a large object.
(define store (make-vector 200 '()))

(define (allocation round)
  (let ((place (modulo round 100)) (size (+ 500 (modulo round 700))))
    (pbegin (vector-set! store place (iota size))
            (vector-set! store (+ place 100)
                         (make-vector (if (= place 0) 200000 size) (number->string round))))
    (check 'list (sum (vector-ref store place)) (triangle size))
    (check 'vector (vector-ref (vector-ref store (+ place 100)) 499) (number->string round))))

(define (continuations round)
  (let* ((again #f)
         (first (future (* (call/cc (lambda (k) (set! again k) 1)) (pfib 8)))))
    (check 'first first 21)
    (check 'extended (touch (future (call/cc (lambda (back) (again round back))))) (* round 21))))

;; UtiLisp's dynamic bindings, shared with branches and with a child.
(utilisp-eval '(defun deep-sum (n)
                 (cond ((0= n) base) (t (pcall 'plus (deep-sum (1- n)) (deep-sum (1- n)))))))
(utilisp-eval '(defun bound-sum (base) (catch 'out (throw 'out (touch (future (deep-sum 6)))))))

(define (bindings round)
  (check 'bindings ((utilisp 'bound-sum) round) (* 64 round)))

(define end (+ (current-second) (string->number (cadr (command-line)))))

(define (repeat activity)
  (do ((round 0 (+ round 1)))
      ((and (> round 0) (> (current-second) end)) round)
    (activity round)))

(define-syntax run-all
  (syntax-rules ()
    ((_ activity ...)
     (begin (starteval ('activity (repeat activity)) ...)
            (ccr (asonterm (self)))
            (for-each (lambda (name)
                        (check name (and (integer? (procval name)) (> (current-second) end)) #t)
                        (for-each display (list name " " (procval name) "\n")))
                      '(activity ...))))))

(run-all branches futures kills messages redefinition bystander allocation continuations bindings)
