(defun fib (n) (cond ((< n 2) n) (t (+ (fib (- n 1)) (fib (- n 2))))))
(defun late (x) (future (progn (fib 20) x)))
(defun ffib (n) (cond ((< n 2) n) (t (+ (future (ffib (- n 1))) (ffib (- n 2))))))
(print (ffib 20))  ; expect: 6765
(print (list (null (late nil)) (eq (late 'a) 'a) (funcall (late 'car) (late '(1)))
             (selectq (late 'b) (a 1) (b 2)) (match (late '(1 2)) ((a b) (+ a b)))
             (catch (late 'tag) (throw 'tag 5)) (mapcar (late '(1 2)) '1+)))
; expect: (t t 1 2 3 5 (2 3))

;; It keeps its creator's bindings, and none of its toucher's.
(defun peek () secret)
(setq f (let ((secret 1)) (future (peek))))
(print (let ((secret 2)) (touch f)))  ; expect: 1

(defun give-up (culprit place) (throw 'out (list 'caught culprit)))
(defmacro try (form) `(catch 'out (let ((err:argument-type 'give-up) (err:catch 'give-up)) ,form)))
(setq bad (try (list (future (car 5)))))
(print (list (length bad) (try (touch (car bad))) (try (1+ (car bad)))))
; expect: (1 (caught 5) (caught 5))
(print (touch (future (try (car 6)))))  ; expect: (caught 6)
(print (try (catch 'far (touch (future (throw 'far 1))))))  ; expect: (caught far)
(print (future (terminate 'early)))  ; expect: early

(setq p (make-placeholder))
(fork (determine! p (self)))
(print p)  ; expect: 1

(setq f (future (car 'atom)))  ; stderr: futures.l:28:17: car: expected a cons, got atom
(touch f)  ; status: 1
