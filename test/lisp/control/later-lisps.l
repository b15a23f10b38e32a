(print (list (if nil 1) (if 1 2 3) (if nil 1 2 3) (when 1 2 3) (when 1) (unless nil 4) (unless 1 2)))  ; expect: (nil 2 3 3 nil 4 nil)
(print (let* ((a 1) (b (1+ a))) b))  ; expect: 2
(print (mapcar '(a c nil) '(lambda (k) (case k (nil 0) ((a b) 1) (otherwise 2)))))  ; expect: (1 2 2)
(print (dolist (x '(1 2 3) 'done) (princ x)))  ; expect: 123done
(print (list (dolist (x '(1 2)) (return x)) (dotimes (i 9) (and (= i 4) (exit i))) (dotimes (i 2 i))))  ; expect: (1 4 2)
(defun if (a b) (list b a))
(print (if 1 2))  ; expect: (2 1)
