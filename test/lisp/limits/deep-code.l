(setq form 0)
(dotimes (i 20000) (setq form (list '1+ form)))
(print (eval form))  ; expect: 20000

(setq ones nil)
(dotimes (i 20000) (push 1 ones))
(print (list (eval (cons '+ ones)) (apply '+ ones)))  ; expect: (20000 20000)

(rplaca (cdr form) form)
(print (catch 'k (let ((err:stack-overflow '(lambda (a b) (throw 'k 'refused)))) (eval form))))  ; expect: refused
