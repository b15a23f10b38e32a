(defun fib (n) (cond ((< n 2) n) (t (+ (fib (- n 1)) (fib (- n 2))))))
(defun spin () (loop))
(defun pfib (n) (cond ((< n 2) n) (t (pcall '+ (pfib (- n 1)) (pfib (- n 2))))))
(print (pfib 21))  ; expect: 10946

;; A branch shares the bindings around it, whoever runs it.
(defun bump (n) (fib 20) (setq total (+ total n)))
(defun peek () (fib 20) secret)
(print (let ((total 0) (other 0) (secret 1))
         (plet ((a (bump 5)) (b (setq other (peek))) (c (let ((secret 2)) (peek))))
           (list a b c total other))))  ; expect: (5 1 2 5 1)

(defmacro twice (form) `(* 2 ,form))
(defun with-macros (n) (pcall 'list (twice (fib n)) (let ((m n)) (twice (fib m))) (twice n)))
(print (list (with-macros 20) (with-macros 21)))  ; expect: ((13530 13530 40) (21892 21892 42))

(print (pcall '(lambda (a b) (- a b)) (fib 21) (fib 20)))  ; expect: 4181
(print (list (pbegin) (par 1) (par-and) (par-or) (pif nil 1) (pcond)))  ; expect: (nil nil t nil nil nil)
(print (pletrec ((a (fib 20)) (b (list a))) (list a b)))  ; expect: (6765 (nil))
(print (list (pif (fib 21) 'yes (spin)) (par-or (spin) 2) (par-and (spin) nil)))  ; expect: (yes 2 nil)
(print (pcond ((0= (fib 21)) 'a) ((fib 20)) ((spin) 'c)))  ; expect: 6765
(print (pcond# ((0= (fib 21)) (spin)) ((fib 20) 'b) (t (spin))))  ; expect: b
(print (list (stealable (fib 21)) (fib 20)))  ; expect: (10946 6765)
(print (list (pmapcar '(20 1 21) 'fib) (pmapcar 'fib '(5 6))))  ; expect: ((6765 1 10946) (5 8))
(print (force (pdelay (fib 20))))  ; expect: 6765

;; Exits from a branch happen in the parent, after the clean-ups of the others.
(defun leave (tag) (fib 20) (throw tag 'thrown))
(print (catch 'out (pbegin (spin) (leave 'out))))  ; expect: thrown
(print (prog () (pbegin (spin) (return 1))))  ; expect: 1
(print (prog () (pbegin (progn (fib 21) (go on)) (spin)) (return 1) on (return 2)))  ; expect: 2
(print (loop (pbegin (spin) (pbegin (spin) (exit 3)))))  ; expect: 3
(print (let ((log nil))
         (par-or (unwind-protect (progn (push 'in log) (spin)) (fib 20) (push 'out log))
                 (ccr log t))
         log))  ; expect: (out in)
(print (catch 'out (par-or (throw 'out 'lost) (fib 20))))  ; expect: 6765
(print (catch 'out (par-or (throw 'out 'needed) (0= (fib 20)))))  ; expect: needed
(print (par-or (car 5) (fib 20)))  ; expect: 6765
(defun give-up (culprit place) (throw 'out (list 'caught culprit)))
(print (catch 'out (let ((err:argument-type 'give-up)) (pbegin (spin) (car 5)))))
; expect: (caught 5)

;; A program's own definition wins.
(defun par (x) (list 'mine x))
(print (par 1))  ; expect: (mine 1)
