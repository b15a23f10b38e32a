(defun fib (n) (cond ((< n 2) n) (t (+ (fib (- n 1)) (fib (- n 2))))))
(setq n 0)
(putd 'bump (exlambda () (let ((seen n)) (fib 8) (setq n (1+ seen)))))
(defun work () (dotimes (i 300) (bump)))
(pbegin (work) (work) (work))
(print n)  ; expect: 900

(print (1+ (call/cc '(lambda (k) (unwind-protect (funcall k 1) (print 'left))))))
; expect: left
; expect: 2
(print (call/ep '(lambda (k) (pbegin (loop) (funcall k 'escaped)))))  ; expect: escaped
(defun three-times ()
  (let ((n 0) (again nil))
    (call/cc '(lambda (k) (setq again k)))
    (fib 19)
    (cond ((< (setq n (1+ n)) 3) (funcall again nil)) (t n))))
(print (pcall 'list (three-times) (three-times)))  ; expect: (3 3)

(setq wake nil)
(setq child (spawn (call/pcc '(lambda (k) (setq wake k) (suspend)))))
(funcall (ccr wake wake) 'woken)
(print (ccr (termp child) (procval child)))  ; expect: woken
(print (call/pep '(lambda (k) (spawn (funcall k 'sent)) (loop))))  ; expect: sent

(setq f (future (* 2 (call/cc '(lambda (k) (setq again k) 1)))))
(print f)  ; expect: 2
(print (call/cc '(lambda (back) (funcall again 10 back))))  ; expect: 20
