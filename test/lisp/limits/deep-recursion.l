(defun depth (n) (cond ((0= n) 0) (t (1+ (depth (1- n))))))
(print (depth 1000000))  ; expect: 1000000

(defun through-library (n) (cond ((0= n) 0) (t (1+ (car (mapcar (list (1- n)) 'through-library))))))
(print (through-library 200000))  ; expect: 200000

(defun through-eval (n) (cond ((0= n) 0) (t (1+ (eval '(through-eval (1- n)))))))
(print (through-eval 100000))  ; expect: 100000
