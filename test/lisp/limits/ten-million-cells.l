; modes: default

(defun build (link) (do ((i 0 (1+ i)) (chain nil (funcall link chain))) ((= i 10000000) chain)))
(defun measure (chain step) (gc) (do ((n 0 (1+ n)) (rest chain (funcall step rest))) ((atom rest) n)))
(print (measure (build 'ncons) 'car))  ; expect: 10000000
(print (measure (build '(lambda (rest) (cons 1 rest))) 'cdr))  ; expect: 10000000
