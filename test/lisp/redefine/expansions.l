;;; A macro call is expanded when it is first reached, once, and again after a redefinition.

(setq count 0)
(defmacro counted (x) (incr count 1) x)
(defun f (n) (cond ((0= n) (counted 'end)) (t (list (counted n) (f (1- n))))))
(defun never () (and nil (counted 1)))
(f 50) (f 50) (never)
(print count)  ; expect: 2
(defmacro counted (x) (incr count 10) x)
(f 50)
(print count)  ; expect: 22

(defmacro visible () `',local)
(defun g (local) (visible))
(print (g 'seen))  ; expect: seen

(defmacro countdown (n) (cond ((0= n) 0) (t `(1+ (countdown ,(1- n))))))
(print (countdown 600))  ; expect: 600

;;; So many calls in one function that some must go to eval until compiling them pays.
(defmacro bump () '(incr total 1))
(putd 'big `(lambda (total) ,@(do ((i 0 (1+ i)) (forms nil (cons (list 'bump) forms))) ((= i 3000) forms)) total))
(print (list (big 0) (big 1)))  ; expect: (3000 3001)
