;;; The library's variables and blocks are its own, and so are the functions that it calls.

(defun look (ignored) (list list function predicate))
(let ((list 'a) (function 'b) (predicate 'c))
  (print (mapcar '(1) 'look)))  ; expect: ((a b c))
(print (loop (sort '(2 1) '(lambda (a b) (exit 'through-sort)))))  ; expect: through-sort
(defun nreverse (list) 'mine)
(print (filter '(1 2 3) 'oddp))  ; expect: (1 3)
