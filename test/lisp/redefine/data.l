;;; A list that is used as code is never stale.

(setq adder (list 'lambda '(x) (list '+ 'x 1)))
(print (funcall adder 1))  ; expect: 2
(rplaca (cddr (caddr adder)) 10)
(print (funcall adder 1))  ; expect: 11
(gc)
(rplaca (caddr adder) '*)
(print (mapcar '(2 3) adder))  ; expect: (20 30)

(setq form (list 'quote 'a))
(setq call (list 'list form))
(print (eval call))  ; expect: (a)
(rplaca (cdr form) 'b)
(print (eval call))  ; expect: (b)

(print (do ((i 0 (1+ i)) (sum 0 (+ sum (funcall `(lambda () ,i))))) ((= i 5000) sum)))  ; expect: 12497500
